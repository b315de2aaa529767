package handset

import (
	"time"

	"pdtdesk/internal/audio"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// Switch is one way of holding PTT. The radio talks while any is held.
type Switch uint8

// The switches.
const (
	Mouse Switch = 1 << iota
	Keyboard
	Chord
	Foot
)

// Push presses or releases some switches. The radio's time limit ends a press that nothing else does.
func (h *Handset) Push(switches Switch, down bool) {
	h.act(func(m radio) {
		var was, is bool
		h.locked(func() {
			if was, h.pressed = h.pressed != 0, h.pressed&^switches; down {
				h.pressed |= switches
			}
			is = h.pressed != 0
			h.setMicrophone()
		})
		if is && !was {
			h.asking(m, m.Press)
		} else if was && !is {
			m.Release()
		}
	})
}

// asking notes the call that an action asks for, if it does.
func (h *Handset) asking(m radio, action func()) {
	h.locked(func() { h.notice = nil })
	action()
	if s := m.State(); s.Activity == mobile.Asking && s.Call.Dst != 0 {
		h.locked(func() { h.beginCall(s.Call, s.Emergency, true) })
	}
}

// Parse reads keys as this radio would dial them.
func (h *Handset) Parse(keys string) (c dial.Command, err error) {
	err = h.with(func(m radio) (err error) {
		c, err = m.Parse(keys)
		return err
	})
	return c, err
}

// Dial does what keys ask for (GA/T 1366 annex B).
func (h *Handset) Dial(keys string) error {
	return h.with(func(m radio) (err error) {
		h.asking(m, func() { err = m.Dial(keys, nil) })
		if c, _ := m.Parse(keys); err == nil && c.Action == dial.Call && c.To.Digits != "" {
			h.locked(func() { h.noteNumber(c.To.Number) })
		}
		return err
	})
}

// Call calls a party.
func (h *Handset) Call(address numbering.Address, group bool) {
	h.act(func(m radio) {
		h.asking(m, func() { m.Call(dial.Party{Address: address, Group: group}, service.Setup{}) })
	})
}

// Answer takes the call that is ringing.
func (h *Handset) Answer() { h.act(radio.Answer) }

// HangUp ends the call, and any press of PTT.
func (h *Handset) HangUp() {
	h.act(func(m radio) {
		h.locked(func() {
			h.pressed = 0
			h.setMicrophone()
		})
		m.HangUp()
	})
}

// Emergency presses the emergency key.
func (h *Handset) Emergency() {
	h.act(func(m radio) {
		if h.asking(m, m.Emergency); m.State().Plug.Emergency.Siren {
			h.locked(func() { h.raise(h.own()) })
		}
	})
}

// Select changes the participant group.
func (h *Handset) Select(group numbering.Address) {
	h.act(func(m radio) { m.Select(group) })
}

// Encrypt sends under the end-to-end key, or in the clear.
func (h *Handset) Encrypt(on bool) {
	h.act(func(m radio) {
		if !m.encrypt(on) {
			h.locked(func() {
				h.notice, h.noticedAt = &station.Event{Kind: station.Refused, Cause: station.NoKey}, time.Now()
			})
		}
	})
}

// Power switches an emulated radio on or off.
func (h *Handset) Power(on bool) {
	h.act(func(held radio) {
		if m, emulated := held.(emulatedRadio); !emulated {
			return
		} else if !on {
			m.SwitchOff()
		} else if m.SwitchOn(); m.State().Activity != mobile.Dead {
			h.sound.Tone(audio.PowerOn)
		}
	})
}

// SendDTMF sends a key's tones in the speech, and reports whether the radio is sending any.
func (h *Handset) SendDTMF(key rune) (sent bool) {
	h.act(func(m radio) {
		if s := m.State(); s.Activity == mobile.Talking && !s.Ambient {
			h.sound.SendDTMF(key)
			sent = true
		}
	})
	return sent
}
