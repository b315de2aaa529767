package scene

import (
	"math"

	"pdtdesk/internal/radio/air"
	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/radio/modem"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/profile"
)

const (
	slotSymbols = modem.SlotSymbols
	cachSymbols = modem.SlotSymbols - modem.BurstSymbols
	// steps is the points for each symbol between which the phase is drawn straight.
	steps     = 32
	slotSteps = slotSymbols * steps
)

// Syncs are those of every scene.
var Syncs = &profile.PDT().Syncs

type transmitter struct {
	Carrier
	amplitude float64
	// pulse holds the turns that a symbol of 1 adds in each step, by its place in the symbol.
	pulse  [steps][]float32
	mixer  *dsp.Mixer
	fading *air.Fading

	// slots and symbols hold the slot being sent, between the one before and the one after.
	slots   [3]Slot
	symbols [3 * slotSymbols]float32
	asked   int
	// turns and level are the phase and amplitude at each step of the slot, and position is among them.
	turns, level    [slotSteps + 1]float32
	position, speed float64

	re, im, phases []float32
}

func newTransmitter(c Carrier, rate, amplitude float64, seed uint64) *transmitter {
	t := &transmitter{Carrier: c, amplitude: amplitude, mixer: dsp.NewMixer(c.OffsetHz, rate)}
	t.speed = steps * modem.SymbolRate * (1 + c.ClockPPM/1e6) / rate
	t.position = -c.Delay.Seconds() * rate * t.speed
	if c.DopplerHz > 0 {
		t.fading = air.NewFading(seed, c.DopplerHz, rate)
	}
	// reach is how many symbols either side the pulse is cut off.
	const reach = 10
	shape := dsp.RootRaisedCosine(1, 0.2, reach)
	turns := modem.DeviationHz / 3 * (1 + c.DeviationError) / modem.SymbolRate / steps
	for step := range steps {
		for k := -reach; k <= reach; k++ {
			t.pulse[step] = append(t.pulse[step], float32(turns*shape.At((float64(step)+0.5)/steps-0.5-float64(k))))
		}
	}
	t.fetch()
	t.shape()
	return t
}

func (t *transmitter) fetch() {
	next := t.Traffic(t.asked)
	t.asked++
	t.slots = [3]Slot{t.slots[1], t.slots[2], next}
	copy(t.symbols[:], t.symbols[slotSymbols:])
	symbols := t.symbols[2*slotSymbols:]
	clear(symbols)
	if next.CACH != nil {
		packed := next.CACH.Encode()
		modem.Symbols(symbols[:0], packed[:])
	}
	if next.Burst != nil {
		packed := next.Burst.Encode(Syncs)
		modem.Symbols(symbols[cachSymbols:cachSymbols], packed[:])
	}
}

// shape moves on to the next slot.
func (t *transmitter) shape() {
	t.fetch()
	var added [steps][slotSymbols]float32
	for step, taps := range t.pulse {
		dsp.Correlate(added[step][:], t.symbols[slotSymbols-len(taps)/2:], taps)
	}
	phase := math.Mod(float64(t.turns[slotSteps]), 1)
	t.turns[0] = float32(phase)
	for i := range slotSteps {
		// A mobile's own offset lasts from the middle of one guard time to the middle of the next.
		sender := t.slots[min((i+slotSteps-cachSymbols*steps/2)/slotSteps, 1)]
		phase += float64(added[i%steps][i/steps]) + sender.OffsetHz/modem.SymbolRate/steps
		t.turns[i+1] = float32(phase)
	}
	clear(t.level[:])
	for i, slot := range t.slots {
		t.key(slot, (i-1)*slotSymbols)
	}
}

// key raises the level for a slot that starts at a given symbol.
func (t *transmitter) key(slot Slot, start int) {
	first, last := cachSymbols, slotSymbols
	switch {
	case slot.Burst == nil:
		return
	case slot.CACH != nil:
		first = 0
	case slot.Burst.Kind == burst.Reverse:
		first, last = first+42, last-42
	}
	first, last = (start+first)*steps, (start+last)*steps
	ramp := int(t.RampSymbols * steps)
	for i := max(first-ramp, 0); i <= min(last+ramp, slotSteps); i++ {
		gain := t.amplitude
		if outside := max(first-i, i-last); outside > 0 {
			gain *= 0.5 + 0.5*math.Cos(math.Pi*float64(outside)/float64(ramp))
		}
		t.level[i] = max(t.level[i], float32(gain))
	}
}

func (t *transmitter) fill(iq []complex64) {
	t.re, t.im, t.phases = dsp.Resize(t.re, len(iq)), dsp.Resize(t.im, len(iq)), dsp.Resize(t.phases, len(iq))
	clear(t.im)
	position := t.position
	for i := range iq {
		for ; position >= slotSteps; position -= slotSteps {
			t.shape()
		}
		if position < 0 {
			t.re[i], t.phases[i] = 0, 0
		} else {
			step := int(position)
			t.re[i], t.phases[i] = t.level[step], t.turns[step]+(t.turns[step+1]-t.turns[step])*float32(position-float64(step))
		}
		position += t.speed
	}
	t.position = position
	dsp.Rotate(t.re, t.im, t.phases)
	t.mixer.Mix(t.re, t.im)
	for i := range iq {
		iq[i] = complex(t.re[i], t.im[i])
	}
	if t.fading != nil {
		t.fading.Apply(iq)
	}
}
