// Package audio is the microphone and the speaker: capture, mixing, tones, and keeping the devices open.
package audio

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"pdtdesk/internal/audio/dtmf"
	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/fault"
)

// millisecond is in samples.
const millisecond = vocoder.Rate / 1000

// Settings is what the user chooses.
type Settings struct {
	// Input and Output name devices, or are empty for the defaults.
	Input, Output string
	// LineIn and LineOut name the devices that are wired to a radio, or are empty for none.
	LineIn, LineOut string
	// Volume runs from 0, which is silent, to 1.
	Volume float64

	NoiseSuppression, EchoCancellation bool
}

// Status is a snapshot for the screens.
type Status struct {
	Inputs, Outputs []string
	// InputOpen and OutputOpen tell that sound is flowing.
	InputOpen, OutputOpen bool

	InputFault, OutputFault, ProcessingFault, LineInFault, LineOutFault error
	// InputLevel and OutputLevel are recent peaks in dBFS, from Silence to 0.
	InputLevel, OutputLevel float64
	// Speech is the verdict of voice detection on the microphone.
	Speech bool
	// Dropped counts the samples that were skipped to keep the delay short.
	Dropped int
}

// Engine joins a sound system to the radio. Its methods are safe from any goroutine, and never
// wait for a device.
type Engine struct {
	microphone microphone
	mixer      mixer
	sending    atomic.Bool

	wake, quit, done chan struct{}
	closing          sync.Once

	mutex   sync.Mutex
	wishes  wishes
	devices Status
}

// wishes is what the keeper is to bring about.
type wishes struct {
	input, output, lineIn, lineOut string
	listen                         bool
	// scans counts the calls of Rescan.
	scans int
}

// NewEngine starts on the default devices, at full volume. A nil system is one with no devices.
// The engine closes the system.
func NewEngine(system System) *Engine { return newEngine(system, usualPace) }

func newEngine(system System, pace pace) *Engine {
	e := &Engine{wake: make(chan struct{}, 1), quit: make(chan struct{}), done: make(chan struct{})}
	e.mixer.gain = 1
	if system == nil {
		none := fault.New(ErrDevice, "this program has no sound system")
		e.devices = Status{InputFault: none, OutputFault: none}
	}
	go (&keeper{engine: e, system: system, pace: pace}).run()
	return e
}

func (e *Engine) wish(change func(*wishes)) {
	e.mutex.Lock()
	change(&e.wishes)
	e.mutex.Unlock()
	select {
	case e.wake <- struct{}{}:
	default:
	}
}

// Configure applies settings. Only a change of device interrupts the sound.
func (e *Engine) Configure(s Settings) {
	volume := min(max(s.Volume, 0), 1)
	if math.IsNaN(volume) {
		volume = 1
	}
	// A square law is close to how loudness is heard.
	e.mixer.change(func(m *mixer) { m.gain = float32(volume * volume) })
	e.microphone.configure(s.NoiseSuppression, s.EchoCancellation)
	e.wish(func(w *wishes) { w.input, w.output, w.lineIn, w.lineOut = s.Input, s.Output, s.LineIn, s.LineOut })
}

// Rescan looks for new devices, as soon as that would interrupt no sound.
func (e *Engine) Rescan() { e.wish(func(w *wishes) { w.scans++ }) }

// Status returns the present state.
func (e *Engine) Status() Status {
	e.mutex.Lock()
	status := e.devices
	e.mutex.Unlock()
	status.Inputs, status.Outputs = slices.Clone(status.Inputs), slices.Clone(status.Outputs)
	e.microphone.report(&status)
	e.mixer.change(func(m *mixer) {
		status.OutputLevel = m.meter.level()
		status.Dropped += m.dropped
	})
	return status
}

// OpenMicrophone opens or closes the input device. Closing forgets what was heard.
func (e *Engine) OpenMicrophone(open bool) {
	e.wish(func(w *wishes) {
		w.listen = open
		e.microphone.listen(open)
	})
}

// Capture gives the next 60 ms from the microphone, or silence. After a pause it gives the newest.
func (e *Engine) Capture(pcm *vocoder.PCM) { e.microphone.capture(pcm) }

// SendDTMF replaces the next 180 ms of captured speech with a key's tones and a gap, and sounds
// the key. Keys queue up. What is not one of dtmf.Keys is ignored.
func (e *Engine) SendDTMF(key rune) {
	if !slices.Contains([]rune(dtmf.Keys), key) {
		return
	}
	e.microphone.press(key)
	sound := make([]int16, keyBursts*vocoder.BurstSamples)
	dtmf.Synthesise(sound, key, 0)
	e.mixer.change(func(m *mixer) { m.key = playback{samples: sound} })
}

// DTMFDetector finds key presses in decoded speech. Its zero value is ready.
type DTMFDetector = dtmf.Detector

// Close releases the devices. It gives up on a driver that hangs.
func (e *Engine) Close() error {
	const patience = 5 * time.Second
	e.closing.Do(func() { close(e.quit) })
	select {
	case <-e.done:
		return nil
	case <-time.After(patience):
		return fault.New(ErrDevice, "the sound driver does not answer")
	}
}
