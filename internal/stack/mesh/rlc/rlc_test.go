package rlc

import (
	"bytes"
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

const tick = 10 * time.Millisecond

var config = Config{PollRetransmit: 200 * time.Millisecond, Reordering: 100 * time.Millisecond, StatusProhibit: 20 * time.Millisecond, MaxRetx: 64, PollPDU: 8, PollByte: 5000}

// end is an entity with its upper layer, and what is on its way to it.
type end struct {
	Entity
	queue, sent, got [][]byte
	coming           map[time.Duration][][]byte
	pdus, segments   int
}

func newEnd(format Format) *end {
	e := &end{coming: map[time.Duration][][]byte{}}
	upper := Upper{Waiting: func() int { return len(e.queue) }, Deliver: func(sdu []byte) { e.got = append(e.got, sdu) }, Next: func() (sdu []byte) {
		if len(e.queue) > 0 {
			sdu, e.queue = e.queue[0], e.queue[1:]
		}
		return sdu
	}}
	if e.Entity = NewAcknowledged(config, upper); format != AM {
		e.Entity = NewUnacknowledged(format, config.Reordering, upper)
	}
	return e
}

func (e *end) fill(random *rand.Rand, count int) {
	for range count {
		sdu := binary.BigEndian.AppendUint32(nil, uint32(len(e.sent)))
		for range random.IntN([]int{8, 300, 300, 300, 1500, 8000}[random.IntN(6)]) {
			sdu = append(sdu, byte(len(sdu)+len(e.sent)))
		}
		e.queue, e.sent = append(e.queue, sdu), append(e.sent, sdu)
	}
}

// channel loses, delays, reorders and repeats, and gives opportunities of any size.
type channel struct {
	*testing.T
	random *rand.Rand
	now    time.Duration
	loss   float64
	spread int
}

func (c *channel) run(limit time.Duration, a, b *end, done func() bool) {
	for end := c.now + limit; c.now < end && !done(); {
		c.now += tick
		c.turn(a, b)
		c.turn(b, a)
	}
}

func (c *channel) turn(from, to *end) {
	from.Step(c.now)
	for _, pdu := range from.coming[c.now] {
		if err := from.Receive(pdu); err != nil {
			c.Fatal(err)
		}
	}
	delete(from.coming, c.now)
	size := 1 + c.random.IntN([]int{12, 200, 1000, 4000}[c.random.IntN(4)])
	pdu := from.Send(size)
	if len(pdu) > size {
		c.Fatalf("%d bytes were sent in room for %d", len(pdu), size)
	} else if pdu == nil {
		return
	}
	if from.pdus++; pdu[0]>>6 == 3 {
		from.segments++
	}
	for range 1 + c.random.IntN(20)/19 {
		if at := c.now + tick*time.Duration(1+c.random.IntN(c.spread)); c.random.Float64() >= c.loss {
			to.coming[at] = append(to.coming[at], pdu)
		}
	}
}

func TestAcknowledgedModeDeliversEachSDUOnceAndInOrder(t *testing.T) {
	for seed := range uint64(50) {
		c := &channel{T: t, random: rand.New(rand.NewPCG(seed, 0)), loss: 0.2, spread: 2 + int(seed%25)}
		a, b := newEnd(AM), newEnd(AM)
		a.fill(c.random, 2500)
		b.fill(c.random, 100)
		am, bm := a.Entity.(*Acknowledged), b.Entity.(*Acknowledged)
		c.run(10*time.Minute, a, b, func() bool { return am.Idle() && bm.Idle() })
		if !slices.EqualFunc(a.sent, b.got, bytes.Equal) || !slices.EqualFunc(b.sent, a.got, bytes.Equal) || am.Trouble+bm.Trouble != None || am.Confirmed != len(a.sent) {
			t.Fatalf("seed %d: %d of %d came, %d confirmed; troubles %d and %d", seed, len(b.got), len(a.sent), am.Confirmed, am.Trouble, bm.Trouble)
		} else if am.vtA < 2*modulus || a.segments == 0 {
			t.Fatalf("seed %d: %d PDUs and %d segments are too few to prove anything", seed, am.vtA, a.segments)
		}
	}
}

func TestUnacknowledgedModeNeverSplicesOrReorders(t *testing.T) {
	for seed := range uint64(40) {
		c := &channel{T: t, random: rand.New(rand.NewPCG(seed, 0)), loss: 0.2 * float64(seed/2%2), spread: 6}
		format := []Format{UM5, UM10}[seed%2]
		a, b := newEnd(format), newEnd(format)
		a.fill(c.random, 1500)
		c.run(time.Minute, a, b, func() bool { return false })
		last := -1
		for _, sdu := range b.got {
			i := int(binary.BigEndian.Uint32(sdu))
			if i <= last || !bytes.Equal(sdu, a.sent[i]) {
				t.Fatalf("seed %d: SDU %d came after %d, or spliced", seed, i, last)
			}
			last = i
		}
		if c.loss == 0 && len(b.got) != len(a.sent) || len(b.got) < len(a.sent)/2 || a.pdus < 1024 {
			t.Fatalf("seed %d: %d of %d came, in %d PDUs", seed, len(b.got), len(a.sent), a.pdus)
		}
	}
}

func TestAPeerThatIsGoneOrHasStartedAfreshIsFound(t *testing.T) {
	for name, want := range map[string]Trouble{"gone": GaveUp, "receiver restarted": OutOfStep, "sender restarted": OutOfStep, "reset": PeerReset} {
		c := &channel{T: t, random: rand.New(rand.NewPCG(1, 0)), spread: 1}
		a, b := newEnd(AM), newEnd(AM)
		a.fill(c.random, 50)
		c.run(10*time.Second, a, b, func() bool { return false })
		switch name {
		case "gone":
			c.loss = 1
		case "receiver restarted":
			b = newEnd(AM)
		case "sender restarted":
			a = newEnd(AM)
		default:
			a.coming[c.now+tick] = [][]byte{{0x10, 0}}
		}
		am := a.Entity.(*Acknowledged)
		for range 3 {
			a.fill(c.random, 1)
			c.run(20*time.Second, a, b, func() bool { return am.Trouble != None })
		}
		if am.Trouble != want {
			t.Errorf("%s gives trouble %d", name, am.Trouble)
		}
	}
}

func FuzzReceive(f *testing.F) {
	f.Add([]byte{0xD9, 0xD0, 0x84, 0x1D, 0xC4, 0xFE, 0x00, 0x22, 0x00, 0x40, 0x0C, 0x01, 0xC0, 0x20})
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, format := range []Format{AM, UM5, UM10} {
			e := newEnd(format)
			e.fill(rand.New(rand.NewPCG(1, 0)), 20)
			for i, pdu := range bytes.Split(data, []byte{0xFE}) {
				e.Step(time.Duration(i+1) * 60 * time.Millisecond)
				_ = e.Receive(pdu)
				if sent := e.Send(100); sent != nil {
					if _, err := Decode(format, sent); err != nil || len(sent) > 100 {
						t.Fatalf("it sent %x: %v", sent, err)
					}
				}
			}
		}
	})
}
