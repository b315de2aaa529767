package rlc

import "slices"

// maxSDU is over PDCP's longest PDU. A longer one is dropped as it is joined.
const maxSDU = 9000

// Upper is the layer above: it gives the next SDU to send or nil, and takes each that has come.
type Upper struct {
	Next    func() []byte
	Waiting func() int
	Deliver func([]byte)
}

// cutter segments and concatenates SDUs (8.1.1.2).
type cutter struct {
	// rest is what is left of an SDU that has been begun.
	rest []byte
}

// fill returns nil where there is no data, or no room for any.
func (c *cutter) fill(format Format, size int, next func() []byte) *Data {
	d, last := &Data{Format: format, Continues: len(c.rest) > 0}, 0
	for last <= maxLength {
		room := min(size-d.headerSize(len(d.Lengths)+min(last, 1)), MaxData) - len(d.Bytes)
		if room > 0 && len(c.rest) == 0 {
			c.rest = next()
		}
		if room <= 0 || len(c.rest) == 0 {
			break
		} else if last > 0 {
			d.Lengths = append(d.Lengths, last)
		}
		last = min(room, len(c.rest))
		if d.Bytes, c.rest = append(d.Bytes, c.rest[:last]...), c.rest[last:]; len(c.rest) > 0 {
			break
		}
	}
	if d.Unfinished = len(c.rest) > 0; last == 0 {
		return nil
	}
	return d
}

// edges returns the offsets, in the original PDU, at which an SDU begins or ends.
func (d *Data) edges() (edges []int) {
	at := d.Offset
	if !d.Continues {
		edges = append(edges, at)
	}
	for _, length := range d.Lengths {
		at += length
		edges = append(edges, at)
	}
	if !d.Unfinished {
		edges = append(edges, d.Offset+len(d.Bytes))
	}
	return edges
}

// frame sets FI and the lengths from sorted edges.
func (d *Data) frame(edges []int) {
	at, end := d.Offset, d.Offset+len(d.Bytes)
	d.Continues, d.Unfinished, d.Lengths = !slices.Contains(edges, at), !slices.Contains(edges, end), nil
	for _, edge := range edges {
		if edge > at && edge < end {
			d.Lengths, at = append(d.Lengths, edge-at), edge
		}
	}
}

// span is the bytes from its start up to its end.
type span struct{ start, end int }

// segment returns as much of a span as fits a size, or nil (8.2.2.1).
func (d *Data) segment(of span, size int) *Data {
	s, edges := &Data{SN: d.SN, Segment: true, Offset: of.start}, d.edges()
	end, lengths := min(of.end, of.start+size-s.headerSize(0)), 0
	for _, edge := range edges {
		if edge > of.start && edge < end {
			lengths++
			end = max(edge, min(of.end, of.start+size-s.headerSize(lengths)))
		}
	}
	if end <= of.start {
		return nil
	}
	s.Bytes, s.Last = d.Bytes[of.start:end], end == len(d.Bytes)
	s.frame(edges)
	return s
}

// add returns sorted spans that do not touch, with one more among them.
func add(spans []span, more span) []span {
	spans = slices.DeleteFunc(spans, func(s span) bool {
		touches := s.start <= more.end && more.start <= s.end
		if touches {
			more = span{min(s.start, more.start), max(s.end, more.end)}
		}
		return touches
	})
	at, _ := slices.BinarySearchFunc(spans, more, func(a, b span) int { return a.start - b.start })
	return slices.Insert(spans, at, more)
}

// gathering is an AMD PDU that comes in segments.
type gathering struct {
	bytes []byte
	have  []span
	edges []int
	// size is zero until the last segment has come.
	size int
}

// take reports whether a segment brings anything new.
func (g *gathering) take(d *Data) bool {
	s := span{d.Offset, d.Offset + len(d.Bytes)}
	if g.size > 0 && s.end > g.size || slices.ContainsFunc(g.have, func(h span) bool { return h.start <= s.start && s.end <= h.end }) {
		return false
	}
	if g.bytes = append(g.bytes, make([]byte, max(s.end-len(g.bytes), 0))...); !d.Segment || d.Last {
		g.size = s.end
	}
	copy(g.bytes[s.start:], d.Bytes)
	g.have, g.edges = add(g.have, s), slices.Compact(slices.Sorted(slices.Values(append(g.edges, d.edges()...))))
	return true
}

func (g *gathering) whole() bool {
	return g != nil && g.size > 0 && g.have[0].start == 0 && g.have[0].end >= g.size
}

func (g *gathering) pdu() *Data {
	d := &Data{Bytes: g.bytes[:g.size]}
	d.frame(g.edges)
	return d
}

// missing returns what a status report says of it.
func (g *gathering) missing(sn int) (nacks []Nack) {
	if g == nil {
		return []Nack{{SN: sn}}
	}
	at := 0
	for _, h := range g.have {
		if h.start > at {
			nacks = append(nacks, Nack{sn, true, at, h.start - 1})
		}
		at = h.end
	}
	if g.size == 0 {
		nacks = append(nacks, Nack{sn, true, at, ToEnd})
	}
	return nacks
}

// joiner makes SDUs of the PDUs, which it is given in order.
type joiner struct {
	// begun is nil where the start of an SDU is not there.
	begun []byte
}

func (j *joiner) take(d *Data, deliver func([]byte)) {
	pieces := d.Pieces()
	for i, piece := range pieces {
		if i == 0 && d.Continues {
			if j.begun == nil || len(j.begun)+len(piece) > maxSDU {
				j.begun = nil
				continue
			}
			piece = append(j.begun, piece...)
		}
		if j.begun = nil; i == len(pieces)-1 && d.Unfinished {
			j.begun = slices.Clip(piece)
		} else {
			deliver(piece)
		}
	}
}
