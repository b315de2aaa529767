package host

import (
	"errors"
	"strings"

	"golang.org/x/text/width"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/at"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// Parse reads keys as the radio would dial them.
func (r *Radio) Parse(keys string) (dial.Command, error) {
	c, err := dial.Parse(service.Profile, r.Home(), keys)
	if errors.Is(err, dial.ErrNoHome) && r.status.Own == 0 {
		err = fault.New(dial.ErrNoHome, "%s is a short number, and this radio's own is not known: dial the whole number, or give the radio's", strings.TrimSuffix(keys, "#"))
	}
	return c, err
}

// Dial does what keys ask for (annex B). What is not a call or a message goes to the radio as it was keyed.
func (r *Radio) Dial(keys string, data []byte) error {
	c, err := r.Parse(keys)
	switch {
	case err != nil:
		return err
	case c.Action == dial.Call:
		r.Call(c.To, service.Setup{CallOptions: pdu.CallOptions{
			Emergency: c.Emergency, Broadcast: c.Broadcast, OpenVoice: c.OpenChannel, Priority: map[bool]uint8{true: 1}[c.Priority],
		}})
	case c.Action == dial.HangUp:
		r.HangUp()
	case c.Action == dial.Answer:
		r.Answer()
	case c.Action == dial.Status:
		return r.SendStatus(c.To, c.Value)
	case c.Action == dial.ShortData:
		return r.SendText(c.To, c.Data+string(data))
	case c.Action == dial.CircuitData, c.Action == dial.PacketData:
		return fault.New(dial.ErrUndialable, "this radio cannot do %s", c.Action)
	default:
		bare := strings.Map(func(key rune) rune {
			if !strings.ContainsRune("0123456789*#", key) {
				return -1
			}
			return key
		}, width.Fold.String(keys))
		if done := (station.Event{Kind: station.Done, Text: string(c.Action)}); r.usable(done) {
			r.ask(&request{line: "AT+CTSDC=0,0,,,,,,,0,0"})
			r.ask(&request{line: "ATD" + bare, slow: true, done: r.reporting(done)})
		}
	}
	return nil
}

func (r *Radio) reporting(success station.Event) func(result string) {
	return func(result string) {
		if result != at.OK {
			success.Kind, success.Cause = station.Refused, refusal(result)
		}
		r.emit(success)
	}
}

// refusal is the cause of a result of table 59.
func refusal(result string) station.Cause {
	switch result {
	case "":
		return station.Unplugged
	case at.Busy:
		return station.Busy
	case at.NoCarrier:
		return station.NoService
	case "NO ANSWER":
		return station.NoAnswer
	default:
		return station.Rejected
	}
}

// Select changes the group (8.3.1).
func (r *Radio) Select(group numbering.Address) {
	done := station.Event{Kind: station.Done, Text: mobile.SelectAction, Parties: pdu.Parties{Src: r.status.Own, Dst: group, Group: true}}
	if _, number := at.ID(group, true); r.usable(done) {
		r.ask(&request{line: "AT+CSG=" + number, slow: true, done: func(result string) {
			if result == at.OK {
				r.selected = group
			}
			r.reporting(done)(result)
		}})
	}
}

// Call makes a voice call, in place of any other. The floor is never taken unasked.
func (r *Radio) Call(to dial.Party, setup service.Setup) {
	setup.Parties, setup.Encrypted = pdu.Parties{Src: r.status.Own, Dst: to.Address, Group: to.Group}, r.Encrypt
	if !r.usable(station.Event{Parties: setup.Parties}) {
		return
	}
	if r.call != nil {
		r.hangUp("ATH", station.HungUp)
	}
	c := &call{Setup: setup, own: true, phase: dialling, expectsGrant: true, heardAt: r.now}
	r.call = c
	wanted := func() bool { return r.call == c }
	goOn := func(result string) bool {
		if wanted() && c.phase == dialling && result != at.OK {
			r.endCall(refusal(result))
		}
		return wanted()
	}
	kind, number := idOf(to)
	supplement := map[bool]int{true: at.OpenChannel}[setup.OpenVoice]
	values := at.Join(at.Speech, kind, !setup.Hook, setup.Mode == service.Duplex, setup.Encrypted, at.CommsType(&setup), 0, 0, at.Priority(&setup), supplement)
	r.ask(&request{line: "AT+CTSDC=" + values, wanted: wanted, done: func(result string) {
		if goOn(result) {
			r.queue = append([]*request{{line: "ATD" + number, slow: true, done: func(result string) { goOn(result) }, wanted: func() bool {
				c.dialled = true
				return wanted()
			}}}, r.queue...)
		}
	}})
}

// Emergency calls the selected group as an emergency. No command presses the radio's own key.
func (r *Radio) Emergency() {
	if r.selected == 0 {
		r.emit(station.Event{Kind: station.Refused, Cause: station.NoSuchUser})
		return
	}
	r.Call(dial.Party{Address: r.selected, Group: true}, service.Setup{CallOptions: pdu.CallOptions{Emergency: true}})
}

// Answer takes the call that is ringing. Clause 8 has no command for that, so ATA stands in.
func (r *Radio) Answer() {
	if c := r.call; c == nil || c.phase != ringing {
		r.emit(station.Event{Kind: station.Refused, Cause: station.NoCall})
		return
	}
	r.insist("ATA", nil, func(result string) {
		if result != at.OK && !strings.HasPrefix(result, at.Connect) {
			r.emit(station.Event{Kind: station.Refused, Cause: refusal(result)})
		}
	})
}

// HangUp ends the call, and any press of PTT. It is sent even where no call is known.
func (r *Radio) HangUp() {
	if r.pressed = false; r.usable(station.Event{}) {
		r.hangUp("ATH", station.HungUp)
	}
}

func (r *Radio) hangUp(line string, cause station.Cause) {
	r.endCall(cause)
	r.insist(line, func() bool { return r.call == nil || !r.call.dialled }, nil)
}

// Press holds PTT down. It answers a ringing call, and with no call starts one to the selected group.
func (r *Radio) Press() {
	switch r.pressed, r.spent = true, false; {
	case !r.usable(station.Event{}):
		r.spent = true
	case r.call != nil && r.call.phase == ringing:
		r.Answer()
	case r.call != nil:
	case r.selected == 0:
		r.deny(station.PTTDenied, station.NoCall)
	default:
		r.Call(dial.Party{Address: r.selected, Group: true}, service.Setup{})
	}
}

// Release lets PTT go.
func (r *Radio) Release() { r.pressed, r.spent = false, false }

func (r *Radio) deny(kind station.Kind, cause station.Cause) {
	r.spent = r.pressed
	r.emit(station.Event{Kind: kind, Cause: cause})
}
