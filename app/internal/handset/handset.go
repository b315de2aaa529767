// Package handset is the radio that the user holds: an emulated mobile station or one on a cable, joined to
// the sound devices, the keys and the messages.
package handset

import (
	"errors"
	"slices"
	"sync"
	"time"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/voice"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/audio"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/station"
)

// ErrNoRadio means that the user holds none.
var ErrNoRadio = errors.New("no radio")

const (
	// LowBattery is the share of the charge at which the radio warns, each warnEvery.
	LowBattery = 0.1
	warnEvery  = time.Minute
	// noticeTime is how long the display keeps a notice.
	noticeTime = 8 * time.Second
)

// Sound is the part of the audio engine that a handset drives.
type Sound interface {
	Tone(audio.Tone)
	StopTone(audio.Tone)
	OpenMicrophone(bool)
	SendDTMF(rune)
	SendLine(bool)
}

// Handset may be called from any goroutine.
type Handset struct {
	sound      Sound
	speaker    *voice.Speaker
	microphone *voice.Microphone
	// Arrive is given each message that comes. It is set before a radio is taken.
	Arrive func(post.Piece)

	// keys keeps the user's actions in order. The radio calls back under its own lock, so mu is
	// never held while calling it.
	keys sync.Mutex
	mu   sync.Mutex
	held
	recent []Call
	alarms []Alarm
	// testing and lent hold the microphone open for others. Guarded is set on a trainee's laptop.
	testing, lent, guarded bool
	// wired says that the microphone reaches a radio on a cable.
	wired    bool
	contacts []book.Contact
}

// held is all that belongs to one radio.
type held struct {
	grip
	pressed Switch
	// live lets the microphone through: from the grant of PTT until the radio stops sending, and
	// all through a duplex call. Ambient listening never sets it.
	live      bool
	duplex    bool
	listening Listening
	talker    pdu.Voice
	alias     string
	noKey     bool
	progress  station.Kind
	notice    *station.Event
	noticedAt time.Time
	warnedAt  time.Time
	call      *Call
	flight    *flight
	ber       berTest
	placing   placing
	groups
}

// New returns a handset with no radio.
func New(sound Sound, speaker *voice.Speaker, microphone *voice.Microphone) *Handset {
	return &Handset{sound: sound, speaker: speaker, microphone: microphone, Arrive: func(post.Piece) {}}
}

// Take picks up one of an emulation's radios, in place of any other. With no name it only puts that down.
func (h *Handset) Take(e *workstation.Emulation, name string) error {
	h.keys.Lock()
	defer h.keys.Unlock()
	if h.putDown(); e == nil || name == "" {
		return nil
	}
	emulated, err := e.Operate(name, operator{h})
	if err == nil {
		plug := emulated.State().Plug
		h.locked(func() {
			h.emulated = emulated
			h.loadGroups(plug)
		})
		h.sound.Tone(audio.PowerOn)
	}
	return err
}

// Connect takes the radio on a serial port, in place of any other.
func (h *Handset) Connect(config cable.Config) {
	h.keys.Lock()
	defer h.keys.Unlock()
	h.putDown()
	c := cable.New(config, h.tell)
	h.locked(func() { h.cable = c })
	c.Start()
}

func (h *Handset) putDown() {
	g := h.inHand()
	g.work(func(m radio) {
		if emulated, ok := m.(emulatedRadio); ok {
			h.locked(func() { h.placing.place(emulated, nil) })
		}
	})
	g.leave()
	h.locked(func() {
		h.land(post.Outcome{State: post.Queued, Reason: string(station.PowerOff)})
		h.endCall(station.Event{})
		h.held = held{}
		h.setMicrophone()
	})
	h.speaker.Quiet()
	h.sound.StopTone(audio.Ringing)
}

// Cable returns nil unless the radio is on one.
func (h *Handset) Cable() *cable.Cable { return h.inHand().cable }

func (h *Handset) locked(f func()) {
	h.mu.Lock()
	defer h.mu.Unlock()
	f()
}

func (h *Handset) inHand() grip {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.grip
}

// with works the radio.
func (h *Handset) with(do func(radio) error) (err error) {
	h.keys.Lock()
	defer h.keys.Unlock()
	if !h.inHand().work(func(m radio) { err = do(m) }) {
		return fault.New(ErrNoRadio, "you hold no radio: start the demo, or take one of a scenario's")
	}
	return err
}

// act is with for a key that does nothing where there is no radio.
func (h *Handset) act(do func(radio)) {
	_ = h.with(func(m radio) error {
		do(m)
		return nil
	})
}

// State is what the handset shows. It shares nothing that later changes.
type State struct {
	// Spec is set for an emulated network's radio, and Cable for one on a serial port.
	Spec  *scenario.Radio
	Cable *cable.Status
	// Own is zero where the radio's address is not known. Simulated is false only for a real radio.
	Own       numbering.Address
	Simulated bool
	mobile.State
	Pressed   bool
	Listening Listening
	// Progress is Queued or Alerting while a call is being set up, once the network has said so.
	Progress station.Kind
	// Alias is the talker's own name for itself, and Sealed says that the talker is encrypted.
	Alias            string
	Sealed, LacksKey bool
	// CallTime is how long the call has lasted.
	CallTime time.Duration
	// Notice is the latest failure or confirmation, for a while.
	Notice *station.Event
	Groups []Group
	// Recent starts with the latest.
	Recent []Call
	Alarms []Alarm
}

// Held reports whether there is a radio.
func (s *State) Held() bool { return s.Spec != nil || s.Cable != nil }

// Level returns the signal's in dBm, or nil for none.
func (s *State) Level() *float64 {
	if s.Cable != nil {
		return s.Cable.LevelDBm
	} else if s.Site != 0 {
		return &s.LevelDBm
	}
	return nil
}

// State returns the handset's state.
func (h *Handset) State() *State {
	g := h.inHand()
	s := &State{Own: g.own(), Simulated: g.simulated()}
	if g.work(func(m radio) { s.State = m.State() }); g.emulated != nil {
		s.Spec = g.emulated.Spec
	} else if g.cable != nil {
		s.Cable = g.cable.Status()
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	s.Pressed, s.Progress, s.Groups = h.pressed != 0, h.progress, h.listGroups(s.Selected)
	s.Recent, s.Alarms, s.Listening = slices.Clone(h.recent), slices.Clone(h.alarms), h.listening
	if s.Talker != 0 {
		s.Alias, s.Sealed, s.LacksKey = h.alias, h.talker.Encrypted, h.noKey
	}
	if h.call != nil && h.call.Connected {
		s.CallTime = time.Since(h.call.At)
	}
	if time.Since(h.noticedAt) < noticeTime {
		s.Notice = h.notice
	}
	return s
}

// Step does what no event starts. It suits a few calls a second.
func (h *Handset) Step(now time.Time) {
	h.act(func(m radio) {
		s := m.State()
		var change *groupChange
		emulated, isEmulated := m.(emulatedRadio)
		h.locked(func() {
			h.follow(now, &s)
			if h.loadGroups(s.Plug); isEmulated {
				change = h.nextChange(emulated.Mobile, &s)
			}
		})
		if change != nil {
			emulated.Hear(change.address, change.heard)
		}
	})
}

// follow catches up with what the radio has dropped without a word, as when its power is cut.
func (h *Handset) follow(now time.Time, s *mobile.State) {
	off := s.Activity == mobile.Off || s.Activity == mobile.Dead
	if off {
		h.land(post.Outcome{State: post.Queued, Reason: string(station.PowerOff)})
	}
	if s.Activity != mobile.Ringing {
		h.sound.StopTone(audio.Ringing)
	}
	if h.live && s.Activity != mobile.Talking && (!h.duplex || h.cable != nil) {
		h.live, h.duplex = false, false
		h.setMicrophone()
	}
	if s.Call == (pdu.Parties{}) && s.Activity != mobile.Talking && s.Activity != mobile.InCall {
		h.endCall(station.Event{})
	}
	if !off && s.Battery < LowBattery && now.Sub(h.warnedAt) > warnEvery {
		h.warnedAt = now
		h.sound.Tone(audio.LowBattery)
	}
}

// TestMicrophone opens the microphone for its level meter. Nothing of it is sent.
func (h *Handset) TestMicrophone(on bool) {
	h.locked(func() {
		h.testing = on
		h.setMicrophone()
	})
}

// Wire says whether a sound device carries the microphone to a radio on a cable.
func (h *Handset) Wire(wired bool) {
	h.locked(func() {
		h.wired = wired
		h.setMicrophone()
	})
}

func (h *Handset) setMicrophone() {
	h.sound.OpenMicrophone(h.testing || h.lent || h.listening == Allowed || (h.live || h.pressed != 0) && (h.cable == nil || h.wired))
	h.sound.SendLine(h.live && h.cable != nil)
}
