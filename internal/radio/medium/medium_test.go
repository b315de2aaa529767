package medium

import (
	"math"
	"testing"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

const frames = 200

var uplink = station.Up(2191)

// beacon is a handheld that sends its address in slot 1.
type beacon struct {
	station.Station
	address numbering.Address
}

func (b *beacon) Step(now time.Duration, turn *station.Turn) {
	if uplink.SlotAt(now) == 1 {
		sent := service.Ack(pdu.CAckU, b.address, 1, pdu.MobileAccepted)
		sent.Origin = burst.Mobile
		turn.Send = append(turn.Send, station.Transmission{Frequency: uplink, Burst: sent, PowerDBm: 36})
	}
}

// mast counts what it decodes, by sender.
type mast struct {
	*testing.T
	now      time.Duration
	heard    map[numbering.Address]int
	levelDBm float64
}

func (m *mast) Step(now time.Duration, turn *station.Turn) {
	m.now, turn.Listen, turn.Measure = now, append(turn.Listen, uplink), append(turn.Measure, uplink)
}

func (m *mast) Measured(_ station.Frequency, levelDBm float64) { m.levelDBm = levelDBm }

func (m *mast) Receive(r station.Reception) {
	if r.Time != m.now-burst.SlotTime {
		m.Errorf("a burst of %v arrives at %v", r.Time, m.now)
	}
	link.NewDecoder(service.Profile, func(p *link.Received) {
		if parties, _ := p.Parties(); p.Check == link.OK && p.Slot == 1 {
			m.heard[parties.Src]++
		}
	}).Decode(r.Received)
}

// listen puts beacons 1, 2 and so on at distances from a mast.
func listen(t *testing.T, medium *Medium, km ...float64) *mast {
	m := &mast{T: t, heard: map[numbering.Address]int{}}
	medium.Add(m, &Antenna{Masts: []Point{{}}, HeightDB: MastDB})
	for i, x := range km {
		medium.Add(&beacon{address: numbering.Address(i + 1)}, &Antenna{Masts: []Point{{X: x}}})
	}
	for slot := range time.Duration(2*frames + 2) {
		medium.Step(slot * burst.SlotTime)
	}
	return m
}

func TestBothDepthsAgreeOnRangeCollisionsAndCapture(t *testing.T) {
	for _, depth := range []Depth{Bursts, IQ} {
		for _, c := range []struct {
			name        string
			km          []float64
			least, most int
		}{
			{"near", []float64{0.01}, frames, frames},
			{"at the edge", []float64{9}, frames - 2, frames},
			{"out of range", []float64{30}, 0, 0},
			{"captured", []float64{1, 4}, frames, frames},
			{"collided", []float64{2, 2}, 0, frames / 10},
		} {
			heard := listen(t, New(depth, 1), c.km...).heard
			if heard[1] < c.least || heard[1]+heard[2] > c.most {
				t.Errorf("depth %d, %s: %v of %d", depth, c.name, heard, frames)
			}
		}
	}
}

func TestLevelFollowsHata(t *testing.T) {
	// 69.55 + 26.16 log 380 - 13.82 log 30 + (44.9 - 6.55 log 30) log 5, for 380 MHz, a 30 m mast and 5 km.
	const lossDB = 141.24
	if got := listen(t, New(Bursts, 1), 5).levelDBm; math.Abs(got-(36-lossDB)) > 0.2 {
		t.Errorf("the level is %.2f dBm", got)
	}
}

func TestLossAndInterferenceTakeTheirShare(t *testing.T) {
	for _, depth := range []Depth{Bursts, IQ} {
		lossy, jammed := New(depth, 1), New(depth, 1)
		lossy.Loss, jammed.Jammers = 0.3, []*Jammer{{Frequency: uplink, Antenna: Antenna{Masts: []Point{{Y: 1}}}, PowerDBm: 36}}
		if got := listen(t, lossy, 1).heard[1]; got < 120 || got > 160 {
			t.Errorf("depth %d: %d of %d arrive with 30%% lost", depth, got, frames)
		}
		if got := listen(t, jammed, 2).heard[1]; got != 0 {
			t.Errorf("depth %d: %d arrive under a jammer", depth, got)
		}
	}
}
