package recording

import (
	"errors"
	"io"
)

// errShort means that the input ended before the length that its header gave.
var errShort = errors.New("shorter than declared")

// maxOffset bounds every offset and size from a header, so that their sums cannot overflow.
const maxOffset = 1 << 56

// span is a run of sample bytes in the input. An unknown size runs to the end.
type span struct{ offset, size int64 }

// payload reads the sample bytes of an input, without the headers around and between them.
type payload struct {
	in    *input
	spans []span
	// short is set where a file is known to end before its last span should.
	short bool
	// continues, if set, is asked at the end of the last span whether samples follow after all.
	continues func() bool

	current int
	within  int64
}

// fit cuts the spans to the size of a file and returns their total.
func (p *payload) fit() (total int64) {
	for i, s := range p.spans {
		room := max(0, p.in.size-s.offset)
		p.short = p.short || s.size > room
		if s.size == unknown || s.size > room {
			p.spans[i].size = room
		}
		total += p.spans[i].size
	}
	return total
}

func (p *payload) seek(offset int64) {
	p.current, p.within = 0, offset
	for p.current < len(p.spans)-1 && p.within >= p.spans[p.current].size {
		p.within -= p.spans[p.current].size
		p.current++
	}
}

func (p *payload) read(buf []byte) (int, error) {
	for p.within == p.spans[p.current].size {
		switch {
		case p.current < len(p.spans)-1:
			p.current, p.within = p.current+1, 0
		case p.continues != nil && p.continues():
			p.spans[p.current].size = unknown
		case p.short:
			return 0, errShort
		default:
			return 0, io.EOF
		}
	}
	s := p.spans[p.current]
	if s.size != unknown {
		buf = buf[:min(int64(len(buf)), s.size-p.within)]
	}
	n, err := p.in.take(buf, s.offset+p.within)
	p.within += int64(n)
	if errors.Is(err, io.EOF) && p.within < s.size {
		err = errShort
	}
	return n, err
}
