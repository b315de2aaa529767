// Package responder is the radio's end of GA/T 1366 clause 8: it works an emulated mobile station by AT commands.
package responder

import (
	"errors"
	"slices"
	"strings"
	"time"

	"pdtdesk/internal/stack/coding/gbk"
	"pdtdesk/internal/stack/pdt/at"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/station"
)

// maxWaiting bounds the replies that wait behind a slow one. Commands past it are not read.
const maxWaiting = 256

// Config describes a radio's port.
type Config struct {
	Firmware string
	// Rate is in baud. +IPR changes it, to take effect once the output so far has been sent.
	Rate int
	// UTF8 takes the place of GBK, for a terminal that cannot be set to that.
	UTF8 bool
	// Start is the time of day at which the radio's clock was zero.
	Start time.Time
}

// Responder belongs to the goroutine that steps its radio.
type Responder struct {
	Config
	radio *mobile.Mobile
	now   time.Duration

	lines at.Lines
	// intake is set while bytes are not commands.
	intake  intake
	heardAt time.Duration
	output  []byte
	// replies go out in the order of their commands, though each command acts at once.
	replies []*reply
	events  []station.Event
	// letters are the replies of the messages that the radio is sending.
	letters     []*reply
	unblockedAt time.Duration

	settings
	// dialling is the call that has been asked for, and call the one that rings or has a channel.
	dialling, call        *call
	lastCall, lastMessage int
	lastDialled           string
}

// intake takes the bytes that follow a command.
type intake interface {
	take(b byte)
	// wait is told how long it has been since the last.
	wait(quiet time.Duration)
}

type reply struct {
	lines []string
	final string
	// await reports whether an event was the one that the command waits for.
	await func(station.Event) bool
	// outcome is the same for a message, which may outlive its result.
	outcome func(station.Event) bool
}

func (p *reply) add(name string, values ...any) {
	p.lines = append(p.lines, name+":"+at.Join(values...))
}

// finish does nothing to a reply that has its result.
func (p *reply) finish(result string) {
	if p != nil && p.final == "" {
		p.final = result
	}
}

// errLater leaves a command's result to an event.
var errLater = errors.New("")

// New returns the port of a radio.
func New(radio *mobile.Mobile, config Config) *Responder {
	return &Responder{Config: config, radio: radio, settings: newSettings(radio.Encrypt)}
}

// Tell gives one of the radio's events. It may be called from within the radio.
func (r *Responder) Tell(e station.Event) { r.events = append(r.events, e) }

// Output returns what is to be sent, once.
func (r *Responder) Output() (data []byte) {
	data, r.output = r.output, nil
	return data
}

// Feed takes what has come down the cable.
func (r *Responder) Feed(data []byte) {
	const backspace, rubOut = 0x08, 0x7F
	for _, b := range data {
		if r.heardAt = r.now; r.echo[0] == 1 {
			r.output = append(r.output, b)
		}
		switch {
		case r.lines.Completes(b):
		case r.intake != nil:
			r.intake.take(b)
		case b == backspace || b == rubOut:
			r.lines.Erase()
		default:
			if line, ended, overlong := r.lines.Add(b); ended {
				r.execute(line, overlong)
			}
		}
		r.settle()
	}
}

// Step follows each step of the radio.
func (r *Responder) Step(now time.Duration) {
	if r.now = now; r.intake != nil {
		r.intake.wait(now - r.heardAt)
	}
	r.settle()
	r.followCall()
	r.unblock()
	r.settle()
}

func (r *Responder) execute(line string, overlong bool) {
	text := strings.TrimSpace(at.AfterNoise(line))
	if text == "" && !strings.HasPrefix(at.Upper(line), "AT") {
		return
	}
	p := &reply{}
	c, err := parseCommand(text)
	if len(r.replies) < maxWaiting {
		r.replies = append(r.replies, p)
	} else {
		err = at.Forbidden
	}
	switch {
	case overlong:
		err = at.BadParameter
	case err == nil:
		err = commands[c.name].run(r, c, p)
	}
	switch {
	case err == nil:
		p.finish(at.OK)
	case errors.Is(err, errLater):
	case strings.Contains(strings.ReplaceAll(at.Upper(line), " ", ""), "+CMGS=") && c.form != test:
		r.intake = &discard{Responder: r, reply: p, result: err.Error()}
	default:
		p.finish(err.Error())
	}
}

// settle acts on the radio's events, and sends the replies that are ready.
func (r *Responder) settle() {
	for {
		for len(r.replies) > 0 && r.replies[0].final != "" {
			p := r.replies[0]
			if r.replies = r.replies[1:]; len(p.lines) > 0 {
				r.send(strings.Join(p.lines, "\r\n"))
			}
			if r.quiet[0] == 0 {
				r.send(p.final)
			}
		}
		if len(r.events) == 0 {
			return
		}
		e := r.events[0]
		r.events = r.events[1:]
		r.hear(e)
	}
}

// unblock ends a command that waits for a call to end, so that those behind it are answered. The
// outcome of a message or a dialling then comes unsolicited.
func (r *Responder) unblock() {
	// A call that has been hung up clears in a moment.
	const patience = time.Second
	switch a := r.radio.State().Activity; {
	case len(r.replies) < 2 || r.intake != nil && len(r.replies) == 2 || a != mobile.InCall && a != mobile.Talking:
		r.unblockedAt = r.now
	case r.now-r.unblockedAt < patience:
	case r.replies[0].await != nil:
		r.replies[0].finish(at.TimedOut.Error())
	default:
		r.replies[0].finish(at.OK)
	}
}

func (r *Responder) hear(e station.Event) {
	for _, p := range r.replies {
		if p.final == "" && p.await != nil && p.await(e) {
			return
		}
	}
	if i := slices.IndexFunc(r.letters, func(p *reply) bool { return p.outcome(e) }); i >= 0 {
		r.letters = slices.Delete(r.letters, i, i+1)
		return
	}
	r.hearMessage(e)
	r.hearCall(e)
}

func (r *Responder) send(text string) { r.output = append(r.output, "\r\n"+text+"\r\n"...) }

// indicate sends an unsolicited line.
func (r *Responder) indicate(name string, values ...any) { r.send(name + ":" + at.Join(values...)) }

// ask has the radio do something, and fails where the radio will not be worked at all.
func (r *Responder) ask(do func()) error {
	before := len(r.events)
	do()
	for _, e := range r.events[before:] {
		if e.Kind == station.Refused && e.Dst == 0 {
			return at.Forbidden
		}
	}
	return nil
}

func (r *Responder) encode(text string) string {
	if r.UTF8 {
		return text
	}
	return gbk.Encode(text)
}

// next counts from 1 to 255, and round again (table 63).
func next(last *int) int {
	*last = *last%255 + 1
	return *last
}
