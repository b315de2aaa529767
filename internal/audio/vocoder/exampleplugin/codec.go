package main

import (
	"math"
	"math/rand/v2"
)

const (
	frameSamples                  = 160
	order                         = 10
	shortestPeriod, longestPeriod = 20, 146
	emphasis                      = 0.9
)

type speech [frameSamples]float64

// model is linear prediction: a buzz or a hiss, through a filter.
type model struct {
	// period is zero for a hiss.
	period      int
	level       float64
	reflections [order]float64
}

type codec struct {
	recent [2 * frameSamples]float64

	lattice    [order + 1]float64
	sincePulse int
	last       float64
}

func (c *codec) analyse(samples *speech) model {
	copy(c.recent[:], c.recent[frameSamples:])
	copy(c.recent[frameSamples:], samples[:])

	var windowed [frameSamples * 3 / 2]float64
	var weight float64
	from := c.recent[len(c.recent)-len(windowed)-1:]
	for i := range windowed {
		hamming := 0.54 - 0.46*math.Cos(2*math.Pi*float64(i)/float64(len(windowed)-1))
		windowed[i] = hamming * (from[i+1] - emphasis*from[i])
		weight += hamming * hamming
	}
	reflections, residual := levinson(windowed[:])
	return model{c.period(), math.Sqrt(residual / weight), reflections}
}

func dot(a, b []float64) (sum float64) {
	for i := range min(len(a), len(b)) {
		sum += a[i] * b[i]
	}
	return sum
}

func levinson(x []float64) (reflections [order]float64, residual float64) {
	var correlation, predictor [order + 1]float64
	for lag := range correlation {
		correlation[lag] = dot(x, x[lag:])
	}
	predictor[0], residual = 1, correlation[0]*1.0001+1e-3
	for i := range order {
		var sum float64
		for j := range i + 1 {
			sum += predictor[j] * correlation[i+1-j]
		}
		k, before := -sum/residual, predictor
		for j := 1; j <= i+1; j++ {
			predictor[j] += k * before[i+1-j]
		}
		reflections[i], residual = k, residual*(1-k*k)
	}
	return reflections, residual
}

func (c *codec) period() (period int) {
	now, best := c.recent[frameSamples:], 0.45
	for lag := shortestPeriod; lag <= longestPeriod; lag++ {
		then := c.recent[frameSamples-lag:][:frameSamples]
		// Multiples of the period fit as well, so short ones are favoured.
		if fit := dot(now, then)/math.Sqrt(dot(now, now)*dot(then, then)+1) - float64(lag)/1000; fit > best {
			period, best = lag, fit
		}
	}
	return period
}

func (c *codec) synthesise(m model) (samples speech) {
	for i := range samples {
		var x float64
		if c.sincePulse++; m.period == 0 {
			x = m.level * rand.NormFloat64()
		} else if c.sincePulse >= m.period {
			x, c.sincePulse = m.level*math.Sqrt(float64(m.period)), 0
		}
		for j := order - 1; j >= 0; j-- {
			x -= m.reflections[j] * c.lattice[j]
			c.lattice[j+1] = c.lattice[j] + m.reflections[j]*x
		}
		c.lattice[0], c.last = x, x+emphasis*c.last
		samples[i] = c.last
	}
	return samples
}
