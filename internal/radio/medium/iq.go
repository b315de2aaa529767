package medium

import (
	"math"
	"slices"
	"time"

	"pdtdesk/internal/radio/modem"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	slotSamples = modem.SlotSymbols * modem.SamplesPerSymbol
	// linger keeps a modem running through the other slot, and until its last burst is out.
	linger = 3 * burst.SlotTime
	// noisePower is that of the samples at NoiseDBm.
	noisePower = 1e-6
	bitRate    = 2 * modem.SymbolRate
	// maxEbN0 stands for a receiver's gain control.
	maxEbN0 = 60
)

// modems are an antenna's modulators and receivers, one for each frequency in use.
type modems struct {
	senders   []*sender
	listeners []*listener
}

type sender struct {
	station.Frequency
	from      *Antenna
	modulator *modem.Modulator
	powerDBm  float64
	usedAt    time.Duration
	samples   [slotSamples]complex64
}

type listener struct {
	station.Frequency
	receiver *modem.Receiver
	usedAt   time.Duration
	// wanted and levelDBm describe the slot before this one, whose burst is about to come out.
	wanted   bool
	levelDBm float64
}

// iqState is the medium's working room at the depth IQ.
type iqState struct {
	senders []*sender
	re, im  [slotSamples]float32
	due     []delivery
}

// stepIQ returns the bursts that the receivers finish in this slot.
func (m *Medium) stepIQ(due []delivery) []delivery {
	m.iq.senders, m.iq.due = m.iq.senders[:0], due
	for _, a := range m.antennas {
		m.modulate(a)
	}
	for _, a := range m.antennas {
		m.tuneReceivers(a)
		for _, l := range a.modems.listeners {
			m.demodulate(a, l)
		}
	}
	return m.iq.due
}

func (m *Medium) modulate(a *Antenna) {
	senders := slices.DeleteFunc(a.modems.senders, func(s *sender) bool { return m.now-s.usedAt > linger })
	for _, t := range a.turn.Send {
		if !slices.ContainsFunc(senders, func(s *sender) bool { return s.Frequency == t.Frequency }) {
			senders = append(senders, &sender{Frequency: t.Frequency, from: a, modulator: modem.NewModulator(&service.Profile.Syncs, modem.SamplesPerSymbol)})
		}
	}
	for _, s := range senders {
		var sent *station.Transmission
		if i := slices.IndexFunc(a.turn.Send, func(t station.Transmission) bool { return t.Frequency == s.Frequency }); i >= 0 {
			sent = &a.turn.Send[i]
			s.usedAt, s.powerDBm = m.now, sent.PowerDBm
		}
		clear(s.samples[:])
		Modulate(s.modulator, s.samples[:], sent, 0, 1)
	}
	a.modems.senders, m.iq.senders = senders, append(m.iq.senders, senders...)
}

// Modulate adds a slot to iq: a transmission, or with nil only the end of the one before.
func Modulate(modulator *modem.Modulator, iq []complex64, t *station.Transmission, offsetHz float64, amplitude float32) {
	switch {
	case t == nil:
		modulator.Add(iq, nil, nil, offsetHz, amplitude)
	case t.Burst.Origin == burst.Base:
		modulator.Add(iq, &t.CACH, &t.Burst, offsetHz, amplitude)
	default:
		modulator.Add(iq, nil, &t.Burst, offsetHz, amplitude)
	}
}

func (m *Medium) tuneReceivers(a *Antenna) {
	listeners := slices.DeleteFunc(a.modems.listeners, func(l *listener) bool { return m.now-l.usedAt > linger })
	for _, f := range a.turn.Listen {
		i := slices.IndexFunc(listeners, func(l *listener) bool { return l.Frequency == f })
		if i < 0 {
			l := &listener{Frequency: f}
			l.receiver = modem.NewReceiver(&service.Profile.Syncs, m.now, func(b *modem.Burst) { m.hearIQ(a, l, b) })
			i, listeners = len(listeners), append(listeners, l)
		}
		listeners[i].usedAt = m.now
	}
	a.modems.listeners = listeners
}

func (m *Medium) demodulate(a *Antenna, l *listener) {
	re, im := m.iq.re[:], m.iq.im[:]
	sigma := math.Sqrt(noisePower / 2 * math.Pow(10, min(m.noiseAt(a, l.Frequency)-NoiseDBm, maxEbN0)/10))
	for i := range re {
		re[i], im[i] = float32(sigma*m.random.NormFloat64()), float32(sigma*m.random.NormFloat64())
	}
	for _, s := range m.iq.senders {
		if s.Frequency != l.Frequency || s.from == a {
			continue
		}
		ebN0 := min(a.levelFrom(s.from, s.powerDBm)-NoiseDBm, maxEbN0)
		amplitude := float32(math.Sqrt(noisePower * math.Pow(10, ebN0/10) * bitRate / modem.Rate))
		for i, sample := range s.samples {
			re[i], im[i] = re[i]+amplitude*real(sample), im[i]+amplitude*imag(sample)
		}
	}
	l.receiver.IQ(re, im)
	strongest, _ := m.survey(a, l.Frequency)
	l.wanted, l.levelDBm = l.usedAt == m.now, max(strongest.levelDBm, NoiseDBm)
}

func (m *Medium) hearIQ(a *Antenna, l *listener, b *modem.Burst) {
	sentAt := b.Time.Truncate(burst.SlotTime)
	if !l.wanted || sentAt != m.now-burst.SlotTime || m.lost() {
		return
	}
	r := b.Received
	place(&r, l.Frequency, sentAt)
	m.iq.due = append(m.iq.due, delivery{a.station, station.Reception{Received: &r, Frequency: l.Frequency, LevelDBm: l.levelDBm}})
}
