package responder

import (
	"cmp"
	"strings"
	"time"

	"pdtdesk/internal/stack/pdt/at"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

func (r *Responder) readCallSetup(p *reply) error {
	values := make([]any, callValues)
	for i, value := range r.callSetup {
		values[i] = value
	}
	return p.tell("+CTSDC", values...)
}

func (r *Responder) readGroup(p *reply) error {
	if r.radio.Selected == 0 {
		return at.NoResult
	}
	_, number := at.ID(r.radio.Selected, true)
	return p.tell("+CSG", number)
}

func (r *Responder) selectGroup(args at.Args, p *reply) error {
	to, err := r.party(at.TSI, args.Text(0))
	if err != nil || !to.Group || len(args) > 1 {
		return at.BadParameter
	}
	// Turning the knob leaves a group's call.
	if r.call != nil && r.call.Group {
		r.radio.HangUp()
	}
	p.await = func(e station.Event) bool {
		switch {
		case e.Text != mobile.SelectAction || e.Dst != to.Address:
			return false
		case e.Kind == station.Done:
			p.finish(at.OK)
		case e.Cause == station.CauseOf(pdu.GroupNotAllowed):
			p.finish(at.OutOfRange.Error())
		default:
			p.finish(at.Forbidden.Error())
		}
		return true
	}
	return cmp.Or(r.ask(func() { r.radio.Select(to.Address) }), errLater)
}

// dial is 8.3.3. It takes all that the keypad does, and with nothing dials the last again.
func (r *Responder) dial(args at.Args, p *reply) error {
	keys, want := strings.Join(args, ","), r.callSetup
	if keys != "" && want[callIDKind] != at.TSI {
		keys = dial.TelephoneKeys(keys, want[callIDKind] == at.PABX)
	}
	if keys = cmp.Or(keys, r.lastDialled); keys == "" {
		return at.NoResult
	}
	c, err := dial.Parse(r.radio.Numbers, r.radio.Home, keys)
	if err != nil || c.To.CheckAddress() != nil {
		return at.BadParameter
	}
	r.lastDialled = keys
	switch supplement := want[callSupplement]; {
	case c.Action != dial.Call && c.Action != dial.CircuitData:
		refused := r.ask(func() { err = r.radio.Dial(keys, nil) })
		if err != nil {
			return at.BadParameter
		}
		return refused
	case supplement == at.Include || supplement == at.Transfer:
		p.await = func(e station.Event) bool {
			if e.Dst == c.To.Address && e.Kind == station.Included {
				p.finish(at.OK)
			} else if e.Dst == c.To.Address && e.Kind == station.Refused {
				p.finish(refusalOf(e.Cause))
			}
			return p.final != ""
		}
		return cmp.Or(r.ask(func() { r.radio.Include(c.To, supplement == at.Transfer) }), errLater)
	case r.dialling != nil:
		return at.Forbidden
	default:
		return r.place(&c, p)
	}
}

func (r *Responder) place(c *dial.Command, p *reply) error {
	want := r.callSetup
	asked := &call{reply: p, kind: want[callService], talksFirst: want[callTalksFirst] == 1, seenAt: r.now, own: true, Setup: service.Setup{
		Parties: pdu.Parties{Src: r.radio.Address, Dst: c.To.Address, Group: c.To.Group},
		CallOptions: pdu.CallOptions{
			Emergency: c.Emergency || want[callPriority] == at.Emergency, Broadcast: c.To.Group && (c.Broadcast || want[callComms] == at.Broadcast),
			OpenVoice: c.OpenChannel || want[callSupplement] == at.OpenChannel, Encrypted: want[callCipher] == 1, Priority: uint8(want[callPriority] % at.Emergency),
		},
		Hook: want[callDirect] == 0 && !c.To.Group,
	}}
	if c.Priority {
		asked.Priority = max(asked.Priority, r.radio.Priority, 1)
	}
	if c.Action == dial.CircuitData || asked.kind != at.Speech {
		asked.kind, asked.Mode, asked.TwoSlots = max(asked.kind, at.HalfRateData), service.Circuit, c.Value == 2 || want[callSlots] == 1
	} else if want[callDuplex] == 1 {
		asked.Mode = service.Duplex
	}
	if asked.Encrypted && r.radio.Cipher == nil {
		r.indicate("+CTCR", next(&r.lastCall), at.DisconnectCode(station.NoKey))
		p.finish(at.NoDialTone)
		return nil
	}
	r.radio.Encrypt = asked.Encrypted
	r.radio.Release()
	if err := r.ask(func() { r.radio.Call(c.To, asked.Setup) }); err != nil {
		return err
	}
	asked.instance, r.dialling = next(&r.lastCall), asked
	return errLater
}

// refusalOf returns the result of table 59.
func refusalOf(cause station.Cause) string {
	switch at.DisconnectCause(at.DisconnectCode(cause)) {
	case station.CauseOf(pdu.CalledBusy), station.CauseOf(pdu.NetworkBusy), station.Busy:
		return at.Busy
	case station.SignalLost, station.CauseOf(pdu.CallerUnregistered), station.NoAnswer, station.HungUp:
		return at.NoCarrier
	default:
		return at.NoDialTone
	}
}

func (r *Responder) answer(args at.Args, _ *reply) error {
	if args != nil {
		return at.BadParameter
	}
	return r.ask(r.radio.Answer)
}

func (r *Responder) hangUp(args at.Args, _ *reply) error {
	silently := []int{0}
	if err := store(silently, args, 0, upTo(1)); err != nil {
		return err
	}
	if silently[0] == 1 {
		r.radio.Leave()
	} else {
		r.radio.HangUp()
	}
	// In direct mode, and between a group's acceptance and its grant, the radio has nothing to tell of.
	if r.settle(); r.dialling != nil {
		r.giveUp(station.HungUp)
	} else if r.call != nil && r.radio.State().Direct {
		r.endCall(station.HungUp)
	}
	return nil
}

// named returns the call that a command names. Zero means whichever there is.
func (r *Responder) named(args at.Args) (*call, error) {
	instance, c := []int{0}, cmp.Or(r.call, r.dialling)
	switch err := store(instance, args, 1, upTo(255)); {
	case err != nil:
		return nil, err
	case c == nil || c.Mode.IsData() || instance[0] != 0 && instance[0] != c.instance:
		return nil, at.Forbidden
	default:
		return c, nil
	}
}

// press is 8.3.9.
func (r *Responder) press(args at.Args, p *reply) error {
	c, err := r.named(args)
	if err != nil {
		return err
	}
	if c.talking {
		p.finish(at.OK)
		r.settle()
		r.grant(c, true, 0)
	}
	return r.ask(r.radio.Press)
}

// release is 8.3.11.
func (r *Responder) release(args at.Args, _ *reply) error {
	c, err := r.named(args)
	if err == nil {
		c.ceasing, c.talksFirst = true, false
		r.radio.Release()
	}
	return err
}

// guardTime is the silence on each side of the +++ that leaves circuit data, as in ITU-T V.250.
const guardTime = time.Second

// circuit takes the bytes of a circuit data call.
type circuit struct {
	*Responder
	held   []byte
	rested bool
}

func (c *circuit) take(b byte) {
	c.held = append(c.held, b)
}

func (c *circuit) wait(quiet time.Duration) {
	escaping := c.rested && len(c.held) <= len("+++") && strings.Trim(string(c.held), "+") == ""
	switch {
	case escaping && quiet <= guardTime:
	case escaping && len(c.held) == len("+++"):
		c.intake, c.replies = nil, append(c.replies, &reply{final: at.OK})
	case len(c.held) == 0:
		c.rested = quiet > guardTime
	case c.radio.Stream(c.held):
		c.held, c.rested = nil, false
	default:
		// The cable has no flow control, so a call that cannot keep up ends, and says so.
		c.held = nil
		c.radio.HangUp()
	}
}
