package audio

import (
	"math"
	"sync"
	"time"

	"pdtdesk/internal/audio/vocoder"
)

// Tone is a prompt (GA/T 1366 5.1.8) or a security tone (5.1.9). The standard asks only that they differ.
type Tone uint8

// The tones.
const (
	NoTone Tone = iota
	PowerOn
	OutOfService
	CallConnected
	CallFailed
	Ringing
	PTTGranted
	PTTDenied
	Released
	LowBattery
	Message
	Alarm
	SendingClear
	SendingCipher
	BackgroundClear
	BackgroundCipher
	RegisteredOpen
	RegisteredFailSoft
	RegisteredMutual
	toneCount
)

// note is a pitch, or a rest at zero.
type note struct{ hz, milliseconds int }

type tune struct {
	amplitude float64
	repeats   bool
	notes     []note
}

const soft, normal, loud = 1200, 7000, 14000

var tunes = [toneCount]tune{
	PowerOn:            {normal, false, []note{{523, 90}, {659, 90}, {784, 90}, {1047, 180}}},
	OutOfService:       {normal, false, []note{{440, 250}, {0, 80}, {330, 400}}},
	CallConnected:      {normal, false, []note{{784, 70}, {1175, 110}}},
	CallFailed:         {normal, false, []note{{450, 160}, {0, 110}, {450, 160}, {0, 110}, {450, 160}}},
	Ringing:            {loud, true, []note{{1047, 100}, {1319, 100}, {1047, 100}, {1319, 100}, {0, 200}, {1047, 100}, {1319, 100}, {1047, 100}, {1319, 100}, {0, 1500}}},
	PTTGranted:         {normal, false, []note{{910, 30}, {0, 15}, {910, 30}, {0, 15}, {910, 45}}},
	PTTDenied:          {normal, false, []note{{311, 450}}},
	Released:           {normal, false, []note{{880, 60}, {587, 100}}},
	LowBattery:         {normal, false, []note{{1568, 60}, {0, 60}, {1175, 60}, {0, 60}, {784, 60}, {0, 60}, {392, 160}}},
	Message:            {normal, false, []note{{1319, 80}, {0, 40}, {1760, 200}}},
	Alarm:              {loud, true, []note{{960, 250}, {1400, 250}}},
	SendingClear:       {normal, false, []note{{660, 110}}},
	SendingCipher:      {normal, false, []note{{1500, 40}, {2000, 40}, {1500, 40}}},
	BackgroundClear:    {soft, false, []note{{0, 300}, {600, 80}, {0, 2620}}},
	BackgroundCipher:   {soft, false, []note{{0, 300}, {1800, 40}, {0, 50}, {1800, 40}, {0, 2570}}},
	RegisteredOpen:     {normal, false, []note{{740, 220}}},
	RegisteredFailSoft: {normal, false, []note{{740, 110}, {0, 40}, {988, 110}, {0, 40}, {740, 110}}},
	RegisteredMutual:   {normal, false, []note{{740, 110}, {0, 40}, {988, 110}, {0, 40}, {1480, 160}}},
}

var toneSamples = sync.OnceValue(func() (all [toneCount][]int16) {
	// ramp keeps each note from clicking.
	const ramp = 4 * millisecond
	for tone, tune := range tunes {
		for _, note := range tune.notes {
			length := note.milliseconds * millisecond
			for i := range length {
				envelope := float64(min(i, length-i, ramp)) / ramp
				all[tone] = append(all[tone], int16(tune.amplitude*envelope*math.Sin(2*math.Pi*float64(note.hz*i)/vocoder.Rate)))
			}
		}
	}
	return all
})

func (t Tone) playback() playback {
	if t >= toneCount {
		return playback{}
	}
	return playback{samples: toneSamples()[t], repeats: tunes[t].repeats}
}

// Duration is the length of the tone, or of one round of it.
func (t Tone) Duration() time.Duration { return durationOf(len(t.playback().samples)) }
