package host

import (
	"cmp"
	"time"

	"pdtdesk/internal/stack/pdt/at"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	// TalkLimit ends a press of PTT that the radio does not.
	TalkLimit = 2 * time.Minute
	// floorTime is how long a request for the floor may go unanswered.
	floorTime = 8 * time.Second
	// A call is left after so long with no word of it, since noise may have taken its release.
	idleTime, speechTime = time.Minute, 10 * time.Minute
)

type phase int

const (
	dialling phase = iota
	offered
	ringing
	connected
)

type call struct {
	service.Setup
	// instance is zero until the radio has named the call.
	instance     int
	own, dialled bool
	phase        phase
	heardAt      time.Duration

	// expectsGrant is set while a grant would be the answer to the host, and not to the radio's own PTT.
	expectsGrant bool
	// asking and holding tell of the host's request for the floor and of its grant, each since floorAt.
	asking, holding, ceasing bool
	// askedAloud is set once the radio has taken the request.
	askedAloud bool
	floorAt    time.Duration
	talking    bool
	talker     numbering.Address
}

func (c *call) activity() mobile.Activity {
	switch {
	case c.phase == ringing:
		return mobile.Ringing
	case c.phase != connected:
		return mobile.Asking
	case c.talking:
		return mobile.Talking
	default:
		return mobile.InCall
	}
}

func (r *Radio) partiesOf(c *call) pdu.Parties {
	p := c.Parties
	if c.own {
		p.Src = r.status.Own
	}
	return p
}

func (r *Radio) tell(c *call, kind station.Kind, cause station.Cause) {
	r.emit(station.Event{Kind: kind, Cause: cause, Parties: r.partiesOf(c), CallOptions: c.CallOptions})
}

func (r *Radio) endCall(cause station.Cause) {
	c := r.call
	if c == nil {
		return
	}
	r.call, r.gone, r.spent = nil, cmp.Or(c.instance, r.gone), r.pressed && (c.phase == connected || cause != station.HungUp)
	if c.phase == dialling && cause != station.HungUp {
		r.tell(c, station.Refused, cause)
	} else {
		r.tell(c, station.Ended, cause)
	}
}

// callFor returns the call that a line names, or nil. The radio has one at a time, so a new one ends the last.
func (r *Radio) callFor(name string, instance int) *call {
	c, begins := r.call, name == "CTICN" || name == "CTOCP" || name == "CTCC"
	switch {
	case c != nil && c.instance == instance && (instance != 0 || name != "CTICN"), c != nil && instance == 0 && name != "CTICN":
		return c
	case instance == r.gone && name != "CTICN" && (c == nil || !begins):
		return nil
	case c != nil && c.instance == 0 && c.dialled && name != "CTICN":
		c.instance = instance
		return c
	case name == "CTCR" || name == "CDTXC":
		return nil
	case c != nil && c.own && !c.dialled:
		// The dialling that is on its way will take this call's place.
		return nil
	}
	r.endCall(station.PreEmpted)
	// Annex F announces a group's call by +CTCC alone, which names nobody.
	r.call = &call{instance: instance, phase: offered, Setup: service.Setup{Parties: pdu.Parties{Src: service.System, Dst: cmp.Or(r.selected, service.System), Group: true}}}
	if name == "CTOCP" {
		r.call.own, r.call.dialled, r.call.phase = true, true, dialling
	}
	return r.call
}

var callLines = map[string]func(*Radio, *call, at.Args){
	"CTOCP": (*Radio).hearProgress, "CTICN": (*Radio).hearOffer, "CTCC": (*Radio).hearConnection, "CTXG": (*Radio).hearGrant,
	"CDTXC": (*Radio).hearCeased, "CTCR": (*Radio).hearRelease,
}

func (r *Radio) hearCall(name string, instance int, args at.Args) {
	if hear := callLines[name]; hear != nil {
		if c := r.callFor(name, instance); c != nil {
			c.heardAt = r.now
			hear(r, c, args)
		}
	}
}

// describe takes the values that tables 63 to 65 share. Duplex is 0 there.
func (c *call) describe(kind, simplex, cipher, comms int) {
	if kind > at.Speech {
		c.Mode = service.Circuit
	} else if simplex == 0 && comms <= at.Individual {
		c.Mode = service.Duplex
	}
	if c.Encrypted = cipher == 1 || cipher < 0 && c.Encrypted; comms >= 0 {
		c.Broadcast = comms == at.Broadcast
	}
	if comms == at.Individual && c.Group && c.Src == service.System {
		c.Group, c.Dst = false, service.System
	}
}

func (r *Radio) hearProgress(c *call, args at.Args) {
	const ringingTimedOut = 4
	c.describe(args.Number(2, -1), args.Number(4, -1), args.Number(5, -1), args.Number(6, -1))
	switch args.Number(1, at.Proceeding) {
	case at.Queued:
		r.tell(c, station.Queued, "")
	case at.Paging:
		r.tell(c, station.Alerting, "")
	case ringingTimedOut:
		r.hangUp("ATH", station.NoAnswer)
	}
}

func (r *Radio) hearOffer(c *call, args at.Args) {
	const ringingTimedOut = 4
	if args.Number(1, at.Proceeding) == ringingTimedOut {
		r.endCall(station.NoAnswer)
		return
	}
	comms := args.Number(8, at.Individual)
	c.Src, c.Group = at.ReadID(r.Home(), args.Number(3, at.TSI), args.Text(4)).Address, comms != at.Individual
	if to := at.ReadID(r.Home(), at.TSI, args.Text(11)); c.Group && args.Text(11) != "" {
		c.Dst = to.Address
	} else if !c.Group {
		r.learnOwn(to)
		c.Dst = cmp.Or(r.status.Own, service.System)
	}
	c.describe(args.Number(2, -1), args.Number(6, -1), args.Number(7, -1), comms)
	if c.Emergency = args.Number(12, 0) == at.Emergency; c.phase == offered && !c.Group && args.Number(5, 0) == 0 {
		c.phase = ringing
		r.tell(c, station.Ringing, "")
	}
}

func (r *Radio) hearConnection(c *call, args at.Args) {
	c.describe(args.Number(3, -1), args.Number(2, -1), args.Number(4, -1), args.Number(5, -1))
	r.connect(c)
}

func (r *Radio) connect(c *call) {
	if c.phase != connected {
		c.phase, c.talking = connected, c.Mode == service.Duplex
		r.tell(c, station.Connected, c.Mode.Cause())
	}
}

func (r *Radio) hearGrant(c *call, args at.Args) {
	verdict, expected := args.Number(1, -1), c.expectsGrant
	if verdict < 0 {
		return
	}
	var talker numbering.Address
	if kind := args.Number(4, at.TSI); args.Text(5) != "" || kind != at.TSI {
		talker = at.ReadID(r.Home(), kind, args.Text(5)).Address
	}
	if c.Encrypted = args.Number(3, 0) == 1; c.Src == service.System && talker != 0 && verdict != 0 && !c.own {
		c.Src = talker
	}
	// The line that follows a connection is no answer to a request that has only just been sent.
	answers := c.asking && (talker != 0 || c.phase == connected && c.askedAloud)
	if r.connect(c); c.Mode == service.Duplex && verdict != 0 && talker == 0 {
		c.Mode = service.Simplex // it may not send, whatever the call was said to be
	}
	switch {
	case c.Mode == service.Duplex:
	case verdict == 0:
		c.talking, c.talker, c.asking, c.expectsGrant, talker = true, 0, false, false, 0
		if expected && !c.holding {
			if c.holding, c.floorAt, r.stranded = true, r.now, c.instance; r.pressed && !r.spent {
				r.tell(c, station.PTTGranted, "")
			}
		}
	case c.holding:
		r.loseFloor(c, station.Interrupted)
	case answers:
		c.asking, c.expectsGrant = false, false
		r.deny(station.PTTDenied, station.CauseOf(pdu.CalledBusy))
	default:
		c.talking, c.expectsGrant = false, c.asking
	}
	if talker != c.talker && talker != r.status.Own || talker == 0 {
		if c.talker = talker; talker != 0 {
			r.emit(station.Event{Kind: station.Talker, Parties: pdu.Parties{Src: talker, Dst: c.Dst, Group: c.Group}, CallOptions: c.CallOptions})
		}
	}
}

func (r *Radio) loseFloor(c *call, cause station.Cause) {
	if c.holding && !c.ceasing {
		r.deny(station.PTTRevoked, cause)
	}
	c.holding, c.talking = false, c.Mode == service.Duplex
}

func (r *Radio) hearCeased(c *call, _ at.Args) {
	c.talker = 0
	r.loseFloor(c, station.Interrupted)
}

func (r *Radio) hearRelease(c *call, args at.Args) {
	const timedOut = 13
	r.stranded = 0
	switch code := args.Number(1, 0); {
	case c.phase != connected:
		r.endCall(cmp.Or(at.DisconnectCause(code), station.Rejected))
	case code == timedOut && !c.talking && c.talker == 0:
		r.endCall(station.Silence)
	default:
		r.endCall(cmp.Or(at.DisconnectCause(code), station.Released))
	}
}

func (r *Radio) stepCall() {
	c := r.call
	if c == nil {
		return
	}
	patience := idleTime
	if c.talking || c.talker != 0 {
		patience = speechTime
	}
	switch wanted := r.pressed && !r.spent; {
	case r.now-c.heardAt > patience && (c.Mode != service.Duplex || c.phase != connected):
		r.hangUp(map[bool]string{true: "ATH", false: "ATH1"}[c.own], station.TimeLimit)
	case c.phase != connected || c.Mode != service.Simplex || c.ceasing:
	case c.holding && r.now-c.floorAt > TalkLimit:
		r.deny(station.PTTRevoked, station.TimeLimit)
		r.cease(c)
	case c.asking && r.now-c.floorAt > floorTime:
		r.deny(station.PTTDenied, station.NoAnswer)
		r.cease(c)
	case (c.holding || c.asking) && !wanted:
		r.cease(c)
	case wanted && !c.holding && !c.asking:
		r.askFloor(c)
	}
}

func (r *Radio) askFloor(c *call) {
	c.asking, c.expectsGrant, c.floorAt, r.stranded = true, true, r.now, c.instance
	c.askedAloud = false
	r.insist("AT+CTXD="+at.Join(c.instance), func() bool { return r.call == c && c.asking }, func(result string) {
		if c.askedAloud = true; r.call == c && c.asking && result != at.OK && result != "" {
			// Most likely the call has ended, and its release was lost.
			again := r.pressed && !r.spent && !c.own && c.Group && c.Dst == r.selected
			if r.endCall(station.Released); again {
				r.Press()
			} else {
				r.deny(station.PTTDenied, station.Rejected)
			}
			r.gone = 0
		}
	})
}

// cease gives the floor back. A radio that will not stop is hung up.
func (r *Radio) cease(c *call) {
	held := c.holding
	c.ceasing, c.asking, c.heardAt = true, false, r.now
	r.insist("AT+CUTXC="+at.Join(c.instance), func() bool { return r.call == c }, func(result string) {
		switch c.ceasing = false; {
		case r.call != c:
		case result == at.OK || !c.holding:
			// A grant that crossed this command is given back in its turn.
			if held {
				c.holding, c.talking = false, false
			}
		default:
			r.hangUp("ATH", station.Rejected)
		}
	})
}
