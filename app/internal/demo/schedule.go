package demo

import (
	"math/rand/v2"
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
)

const frames = int(Length / burst.FrameTime)

// timetable holds a carrier's bursts by frame and slot. Where it has none, the carrier is off.
type timetable [frames][2]*burst.Burst

// schedule lays the script out on the site's carriers. The first is the control channel.
type schedule struct {
	link.Encoder
	carriers map[numbering.Channel]*timetable
	random   *rand.Rand
}

// must suits the script, whose every value is a constant that the tests run.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func frameAt(seconds float64) int {
	return int(time.Duration(seconds*float64(time.Second)) / burst.FrameTime)
}

// signal sends bursts on the control channel in the first frames that are free, and returns the next.
func (s *schedule) signal(frame int, bursts ...burst.Burst) int {
	control := s.carriers[controlChannel]
	for slices.ContainsFunc(control[frame:frame+len(bursts)], func(slots [2]*burst.Burst) bool { return slots[0] != nil }) {
		frame++
	}
	return s.send(controlChannel, 1, frame, bursts...)
}

func (s *schedule) send(channel numbering.Channel, slot burst.Slot, frame int, bursts ...burst.Burst) int {
	for i := range bursts {
		s.carriers[channel][frame+i][slot-1] = &bursts[i]
	}
	return frame + len(bursts)
}

// keyUp fills a carrier's unused slots with idle bursts.
func (s *schedule) keyUp(channel numbering.Channel, from, to int) {
	idle := burst.NewIdle()
	for frame := from; frame < to; frame++ {
		for slot, b := range s.carriers[channel][frame] {
			if b == nil {
				s.carriers[channel][frame][slot] = &idle
			}
		}
	}
}

// turn is one talker's press of PTT.
type turn struct {
	talker  numbering.Address
	seconds float64
	extras  []pdu.LinkControl
}

// call grants a channel, lets each talker speak, and clears it.
func (s *schedule) call(seconds float64, name string, grant pdu.Grant, turns ...turn) {
	const setUp, hangTime, lateEntryEvery = 4, 8, 20
	granted := s.signal(frameAt(seconds), must(s.Control(name, &grant)), must(s.Control(name, &grant)))
	frame := granted + setUp
	for _, t := range turns {
		voice := &pdu.Voice{CallOptions: pdu.CallOptions{Emergency: grant.Emergency}, Parties: grant.Parties}
		if voice.Src = t.talker; t.talker == grant.Dst && !grant.Group {
			voice.Dst = grant.Src
		}
		bursts := must(s.Transmission(voice, s.filler(frameAt(t.seconds)), t.extras...))
		frame = s.send(grant.Channel, grant.Slot, frame, append(bursts, slices.Repeat(bursts[len(bursts)-1:], hangTime)...)...)
	}
	release := must(s.Control(pdu.PClear, &pdu.Clear{
		Channel: controlChannel, Parties: pdu.Parties{Dst: grant.Dst, Src: s.Gateway("TSI"), Group: grant.Group},
	}))
	s.keyUp(grant.Channel, granted, s.send(grant.Channel, grant.Slot, frame, release, release)+setUp)

	grant.LateEntry = true
	for late := granted + lateEntryEvery; grant.Group && late < frame-hangTime; late += lateEntryEvery {
		s.signal(late, must(s.Control(name, &grant)))
	}
}

// filler stands in for speech: random bits, as vocoder frames look on the air.
func (s *schedule) filler(bursts int) []link.VoiceFrames {
	speech := make([]link.VoiceFrames, bursts)
	for i := range speech {
		for k := range speech[i] {
			speech[i][k] = byte(s.random.Uint32())
		}
	}
	return speech
}
