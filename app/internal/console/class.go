package console

import (
	"sync"
	"time"

	"pdtdesk/app/internal/class"
	"pdtdesk/app/internal/voice"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/station"
)

// Attend takes part in a lesson with no source: its radio, and its BeiDou terminal.
func (c *Console) Attend(l *class.Lesson) {
	c.Lesson = l
	c.enter(l.Emulation)
}

// lesson returns nil unless the emulation is a class's.
func (c *Console) lesson() *class.Lesson {
	if c.Lesson != nil && c.Lesson.Emulation == c.emulation {
		return c.Lesson
	}
	return nil
}

// staff gives the instructor's terminal the user's ear and voice, and takes them from the last one.
func (c *Console) staff(l *class.Lesson) {
	if old := c.staffed; old != nil {
		old.Emulation.With(func(run *sim.Sim) { _ = run.Staff(old.Console, nil) }) // the name was found before
		c.Handset.Lend(false)
	}
	if c.staffed = nil; l != nil && l.Console != "" {
		c.staffed = l
		l.Emulation.With(func(run *sim.Sim) { _ = run.Staff(l.Console, &dispatcher{console: c}) }) // a lesson has checked its console
	}
}

// InstructorTalks reports whether the instructor's speech is going out.
func (c *Console) InstructorTalks() bool {
	return time.Since(time.UnixMilli(c.spokeAt.Load())) < speechGap
}

// speechGap is how long without a burst ends a transmission.
const speechGap = 300 * time.Millisecond

// dispatcher is the instructor as their terminal sees them. Of several talkers it plays the first.
type dispatcher struct {
	console *Console

	mu      sync.Mutex
	talker  pdu.Voice
	heardAt time.Time
}

// Vocoder is for the terminal.
func (d *dispatcher) Vocoder() pdu.Vocoder { return d.console.Microphone.Vocoder() }

// Capture is for the terminal. The console closes the microphone once this is no longer called.
func (d *dispatcher) Capture(sealed bool) link.VoiceFrames {
	if !d.console.InstructorTalks() {
		d.console.Handset.Lend(true)
	}
	d.console.spokeAt.Store(time.Now().UnixMilli())
	return d.console.Microphone.Capture(sealed)
}

// Play is for the terminal.
func (d *dispatcher) Play(talker pdu.Voice, frames link.VoiceFrames) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if talker == d.talker || time.Since(d.heardAt) > speechGap {
		d.talker, d.heardAt = talker, time.Now()
		d.console.deskSpeaker.Play(voice.Burst{Talker: monitor.Talker{Voice: talker}, Frames: frames, Opened: true})
	}
}

// Quiet is for the terminal. The speaker notices by itself, and another talker may still go on.
func (*dispatcher) Quiet() {}

// Tell is for the terminal.
func (d *dispatcher) Tell(e *sim.Event) {
	if e.Kind == station.PTTGranted {
		d.console.spokeAt.Store(time.Now().UnixMilli())
		d.console.Handset.Lend(true)
	}
}
