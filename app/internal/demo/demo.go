// Package demo is a scripted ePDT site, made into noisy IQ samples by the real modulator. The
// receiver is told nothing of the script.
package demo

import (
	"io"
	"math"
	"time"

	"pdtdesk/internal/radio/air"
	"pdtdesk/internal/radio/modem"
	"pdtdesk/internal/radio/recording"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
)

const (
	// Name is the demo's name as a source.
	Name = "demo"
	// Length is one run of the script.
	Length = 30 * time.Second

	samplesPerSymbol = 60
	rate             = samplesPerSymbol * modem.SymbolRate
	centreHz         = 385_487_500
	noisePower       = 1e-4
)

// transmitter is one carrier, with the faults of real equipment. One is bad enough for a warning.
type transmitter struct {
	channel                    numbering.Channel
	ebN0, errorHz, deviationHz float64

	timetable *timetable
	modulator *modem.Modulator
	announcer link.Announcer
}

// Site is the demo as a stream of samples.
type Site struct {
	endless      bool
	transmitters []transmitter
	noise        *air.Noise
	slots        int
	slot, unread []complex64
}

// New starts the demo. An endless one repeats its script for as long as it is read.
func New(endless bool) *Site {
	s := &Site{endless: endless, noise: air.NewNoise(1, noisePower), transmitters: []transmitter{
		{channel: controlChannel, ebN0: 27, errorHz: 85, deviationHz: 1950},
		{channel: firstTraffic, ebN0: 21, errorHz: -140, deviationHz: 1920},
		{channel: secondTraffic, ebN0: 11, errorHz: 260, deviationHz: 2230},
	}}
	timetables := script()
	for i := range s.transmitters {
		t := &s.transmitters[i]
		t.timetable, t.modulator = timetables[t.channel], modem.NewModulator(&profile.PDT().Syncs, samplesPerSymbol)
		t.modulator.Deviation = t.deviationHz
	}
	s.slot = make([]complex64, modem.SlotSymbols*samplesPerSymbol)
	return s
}

// Info describes the samples.
func (s *Site) Info() recording.Info {
	info := recording.Info{Name: Name, Kind: recording.IQ, Format: "cf32", Rate: rate, CentreHz: centreHz, Length: -1, Simulated: true}
	if !s.endless {
		info.Length = int64(2 * frames * len(s.slot))
	}
	return info
}

// ReadIQ makes the next samples.
func (s *Site) ReadIQ(iq []complex64) (int, error) {
	if len(s.unread) == 0 {
		if !s.endless && s.slots == 2*frames {
			return 0, io.EOF
		}
		clear(s.slot)
		for i := range s.transmitters {
			s.transmitters[i].send(s.slot, s.slots)
		}
		s.noise.Add(s.slot)
		s.slots, s.unread = s.slots+1, s.slot
	}
	n := copy(iq, s.unread)
	s.unread = s.unread[n:]
	return n, nil
}

func (t *transmitter) send(iq []complex64, slot int) {
	short := pdu.ShortLC{Opcode: pdu.ShortTrafficChannel, System: system, SlotCounter: uint16(slot / 4 % 512)}
	if t.channel == controlChannel {
		short.Opcode, short.Flag = pdu.ShortControlChannel, true
	}
	cach := must(t.announcer.Next(&short, false))
	hz, _ := numbering.EPDT.Downlink(t.channel)
	offset := float64(hz-centreHz) + t.errorHz
	amplitude := float32(math.Sqrt(noisePower / air.NoisePower(1, t.ebN0, rate)))

	next := t.timetable[slot/2%frames][slot%2]
	if next == nil {
		t.modulator.Add(iq, nil, nil, offset, amplitude)
		return
	}
	b := *next
	b.Origin, b.Colour = burst.Base, colour
	t.modulator.Add(iq, &cach, &b, offset, amplitude)
}
