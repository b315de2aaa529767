// Package transfer carries a text or a file from one end of the mesh to the other. Each hop is already
// acknowledged, but a hop that breaks loses what it had, so the ends confirm too. It is this project's own.
package transfer

import (
	"encoding/binary"
	"errors"
	"slices"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/mesh/rrc"
)

// ErrLimit means that something is too large to send.
var ErrLimit = errors.New("over the limit")

// The limits, in bytes.
const (
	MaxSize = 16 << 20
	MaxName = 255
)

const (
	chunkSize, window = 1400, 256
	maxRunning        = 8
	retryTime         = 4 * time.Second
	// giveUpTime outlasts the election of a master, and the merging of two subnets.
	giveUpTime   = 2 * time.Minute
	confirmEvery = 100 * time.Millisecond
)

// A packet is its kind, the transfer's number, a chunk's number, the count of chunks, and the chunk.
// A confirmation has the number of the first chunk that has not come. The first bytes are the name, after its length.
const (
	chunkKind, confirmKind = 'C', 'A'
	headerSize             = 13
	maxChunks              = (MaxSize+MaxName)/chunkSize + 1
)

// Outgoing is a transfer at its sender.
type Outgoing struct {
	To rrc.Serial
	// Name is empty for a text.
	Name           string
	Size           int
	Started, Ended time.Duration
	// Done and Failed are each final.
	Done, Failed bool

	id                     uint32
	data                   []byte
	count, confirmed, next int
	movedAt, triedAt       time.Duration
}

// Progress returns the share that has been confirmed.
func (o *Outgoing) Progress() float64 { return float64(o.confirmed) / float64(o.count) }

// Arrival is a whole text or file.
type Arrival struct {
	From rrc.Serial
	Name string
	Data []byte
}

type incoming struct {
	from        rrc.Serial
	id          uint32
	chunks      map[int][]byte
	data        []byte
	count, have int
	heardAt     time.Duration
	confirmDue  bool
}

// End is one node's.
type End struct {
	// Send reports whether the node has taken a packet.
	Send   func(to rrc.Serial, packet []byte) bool
	Arrive func(Arrival)

	now, confirmedAt time.Duration
	last             uint32
	outgoing         []*Outgoing
	incoming         []*incoming
}

// Start copies the data.
func (e *End) Start(to rrc.Serial, name string, data []byte) (*Outgoing, error) {
	switch {
	case len(data) > MaxSize:
		return nil, fault.New(ErrLimit, "the mesh carries files of up to %d MB", MaxSize>>20)
	case len(name) > MaxName:
		return nil, fault.New(ErrLimit, "a file's name has %d bytes at most", MaxName)
	case len(e.outgoing) == maxRunning:
		return nil, fault.New(ErrLimit, "a node sends %d things at once at most", maxRunning)
	}
	e.last++
	o := &Outgoing{To: to, Name: name, Size: len(data), Started: e.now, id: e.last, data: slices.Concat([]byte{byte(len(name))}, []byte(name), data), movedAt: e.now, triedAt: e.now}
	o.count, e.outgoing = (len(o.data)+chunkSize-1)/chunkSize, append(e.outgoing, o)
	return o, nil
}

func packet(kind byte, id uint32, index, count int, chunk []byte) []byte {
	p := binary.BigEndian.AppendUint32([]byte{kind}, id)
	return append(binary.BigEndian.AppendUint64(p, uint64(index)<<32|uint64(count)), chunk...)
}

// Step sends what is due. It suits a call each frame.
func (e *End) Step(now time.Duration) {
	e.now = now
	e.outgoing = slices.DeleteFunc(e.outgoing, e.stepOutgoing)
	if now-e.confirmedAt < confirmEvery {
		return
	}
	e.confirmedAt = now
	e.incoming = slices.DeleteFunc(e.incoming, func(in *incoming) bool {
		in.confirmDue = in.confirmDue && !e.Send(in.from, packet(confirmKind, in.id, in.have, in.count, nil))
		return now-in.heardAt > 2*giveUpTime
	})
}

func (e *End) stepOutgoing(o *Outgoing) (ended bool) {
	if o.Done, o.Failed = o.confirmed == o.count, o.confirmed < o.count && e.now-o.movedAt > giveUpTime; o.Done || o.Failed {
		o.data, o.Ended = nil, e.now
		return true
	} else if e.now-max(o.movedAt, o.triedAt) > retryTime {
		o.next, o.triedAt = o.confirmed, e.now
	}
	for o.next = max(o.next, o.confirmed); o.next < min(o.count, o.confirmed+window); o.next++ {
		if !e.Send(o.To, packet(chunkKind, o.id, o.next, o.count, o.data[o.next*chunkSize:min((o.next+1)*chunkSize, len(o.data))])) {
			break
		}
	}
	return false
}

// Hear reports whether a packet is a transfer's. Its bytes must not change afterwards.
func (e *End) Hear(from rrc.Serial, p []byte) bool {
	if len(p) < headerSize || p[0] != chunkKind && p[0] != confirmKind {
		return false
	}
	id, index, count := binary.BigEndian.Uint32(p[1:]), int64(binary.BigEndian.Uint32(p[5:])), int64(binary.BigEndian.Uint32(p[9:]))
	if index > count || count > maxChunks {
		return false
	} else if p[0] == chunkKind {
		return index < count && len(p) <= headerSize+chunkSize && e.hearChunk(from, id, int(index), int(count), p[headerSize:])
	}
	for _, o := range e.outgoing {
		if o.To == from && o.id == id && int(index) > o.confirmed && int(index) <= o.count {
			o.confirmed, o.movedAt = int(index), e.now
		}
	}
	return true
}

func (e *End) hearChunk(from rrc.Serial, id uint32, index, count int, chunk []byte) bool {
	i := slices.IndexFunc(e.incoming, func(in *incoming) bool { return in.from == from && in.id == id })
	if i < 0 {
		running := 0
		for _, in := range e.incoming {
			running += min(in.count-in.have, 1)
		}
		if running == maxRunning {
			return true // its sender will try again
		}
		i, e.incoming = len(e.incoming), append(e.incoming, &incoming{from: from, id: id, count: count, chunks: map[int][]byte{}})
	}
	in := e.incoming[i]
	if in.heardAt, in.confirmDue = e.now, true; index < in.have || index >= min(in.have+window, in.count) {
		return true
	}
	for in.chunks[index] = chunk; in.chunks[in.have] != nil; in.have++ {
		in.data = append(in.data, in.chunks[in.have]...)
		delete(in.chunks, in.have)
	}
	if data := in.data; in.have == in.count {
		if in.data = nil; len(data) == 0 || len(data) <= int(data[0]) {
			return false
		}
		e.Arrive(Arrival{from, string(data[1 : 1+int(data[0])]), data[1+int(data[0]):]})
	}
	return true
}
