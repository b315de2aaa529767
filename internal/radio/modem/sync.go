package modem

import (
	"math"
	mathbits "math/bits"

	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/stack/pdt/burst"
)

// template is one shape of sync. Each standard voice sync is its data sync upside down, so one
// shape stands for both, and polarity has to be settled by the codes around it.
type template struct {
	origin burst.Origin
	// data, voice and reverse are the signs with which the shape is that sync, or zero.
	data, voice, reverse float32

	symbols [syncSymbols]float32
	// centred is symbols less their mean, and energy its sum of squares.
	centred      [syncSymbols]float32
	mean, energy float32
	signs        uint32
}

const (
	signBits      = 0xAAAAAAAAAAAA
	syncSignsMask = 1<<syncSymbols - 1
	// maxSignErrors is the quick test's tolerance. Chance passes it once in 650 for each shape.
	maxSignErrors = 4
)

func newTemplates(words *burst.SyncWords) []template {
	var all []template
	for origin := range burst.Origins {
		t := newTemplate(words.Data[origin], origin)
		t.data = 1
		if words.Voice[origin] == words.Data[origin]^signBits {
			t.voice = -1
		} else {
			voice := newTemplate(words.Voice[origin], origin)
			voice.voice = 1
			all = append(all, voice)
		}
		all = append(all, t)
	}
	reverse := newTemplate(words.Reverse, burst.Mobile)
	reverse.reverse = 1
	return append(all, reverse)
}

func newTemplate(word uint64, origin burst.Origin) template {
	t := template{origin: origin}
	for i := range t.symbols {
		dibit := word >> (2 * (syncSymbols - 1 - i)) & 3
		t.symbols[i], t.signs = levels[dibit], t.signs<<1|uint32(dibit>>1)
		t.mean += levels[dibit] / syncSymbols
	}
	for i, symbol := range t.symbols {
		t.centred[i] = symbol - t.mean
		t.energy += t.centred[i] * t.centred[i]
	}
	return t
}

// sighting is a template's fit to the signal, for a burst whose first symbol lies at a given index.
type sighting struct {
	template *template
	// match is the size of the correlation coefficient, which no offset, level or polarity changes.
	match float32
	estimate
	// sharpened means that the IQ has been looked at, and coherent that the estimate came from it.
	sharpened, coherent bool
}

func (h *history) fit(t *template, start int) sighting {
	y := h.level[start-h.first+syncStart*SamplesPerSymbol:][:syncSamples]
	var sum, squares, product float32
	for i, centred := range t.centred {
		v := y[i*SamplesPerSymbol] - y[0]
		sum, squares, product = sum+v, squares+v*v, product+v*centred
	}
	spread := squares - sum*sum/syncSymbols
	if !(spread*t.energy > 1e-20) {
		return sighting{template: t}
	}
	gain := product / t.energy
	return sighting{
		template: t, match: dsp.Abs(product) / float32(math.Sqrt(float64(spread)*float64(t.energy))),
		estimate: estimate{float64(start), gain, y[0] + sum/syncSymbols - gain*t.mean},
	}
}

// glimpse returns the first start in [from, to) at which the signs look like a sync, or to.
func (h *history) glimpse(templates []template, from, to int) (int, *template) {
	const toLastSymbol = (syncStart + syncSymbols - 1) * SamplesPerSymbol
	for i, signs := range h.signs[from-h.first+toLastSymbol : to-h.first+toLastSymbol] {
		for k := range templates {
			errors := mathbits.OnesCount32((signs ^ templates[k].signs) & syncSignsMask)
			if errors <= maxSignErrors || errors >= syncSymbols-maxSignErrors {
				return from + i, &templates[k]
			}
		}
	}
	return to, nil
}

// best returns the best fit of any template at the starts from first to last, timed between samples.
func (h *history) best(templates []template, first, last int) sighting {
	best := sighting{template: &templates[0]}
	for k := range templates {
		for start := first; start <= last; start++ {
			if s := h.fit(&templates[k], start); s.match > best.match {
				best = s
			}
		}
	}
	if best.match > 0 {
		before, after := h.fit(best.template, int(best.at)-1).match, h.fit(best.template, int(best.at)+1).match
		if curve := 2*best.match - before - after; curve > 0 {
			best.at += float64(dsp.Clamp((after-before)/(2*curve), 1))
		}
	}
	return best
}
