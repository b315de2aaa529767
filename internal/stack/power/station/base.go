package station

import (
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"time"

	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/keys"
	"pdtdesk/internal/stack/power/link"
	"pdtdesk/internal/stack/power/pdu"
)

const (
	// waitCode and backoffCode are the WT and Backoff that are broadcast: 8 frames, and up to 11.
	waitCode, backoffCode = 8, 7
	// announceEvery is in frames.
	announceEvery = 4
)

// Base is a base station with its registry and its authentication centre.
type Base struct {
	party
	Site Site
	// Inhibit tells terminals not to transmit, and Level is the UP of C_ALOHA.
	Inhibit bool
	Level   uint8

	members  []*member
	calls    []*call
	keyCount uint64

	outbox []*signal
	// reserved counts the uplink slots that are kept for an answer.
	reserved  int
	announced int
	reader    link.Reader
	air       airReader
}

// signal is something to send on the control channel.
type signal struct {
	bursts  []*burst.Burst
	clear   bool
	reserve int
	sent    func()
}

// NewBase returns a base station that knows no terminal yet.
func NewBase(site Site, random *rand.Rand, report func(Event)) (*Base, error) {
	b := &Base{party: newParty(pdu.TSI, random, report), Site: site}
	if site.Security >= pdu.EndToEnd {
		b.keys[pdu.E2EEDI] = b.newKey()
	}
	if site.Security == pdu.OverTheAir {
		b.keys[pdu.AIEKI] = b.newKey()
	}
	return b, site.Check()
}

func (b *Base) newKey() *keys.Key {
	return (*keys.Key)(binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(nil, b.random.Uint64()), b.random.Uint64()))
}

func control(c pdu.Control) []*burst.Burst { return []*burst.Burst{link.Signal(burst.Narrow, c)} }

func (b *Base) acknowledge(to, from pdu.Address, reason pdu.Reason) {
	ack := &pdu.Ack{Reason: reason, Parties: pdu.Parties{To: to, From: from}}
	if reason != pdu.Registered {
		ack.Check = uint8(b.Site.System >> 2 & 63)
	}
	b.outbox = append(b.outbox, &signal{bursts: control(ack), clear: inTheClear(from) || reason == pdu.Authenticated || reason == pdu.CallerNotRegistered})
}

// finish gives a downlink burst its colour and its CACH, and enciphers it.
func (b *Base) finish(out *burst.Burst, channel uint16, slot int, busy uint8, inClear bool) *burst.Burst {
	sent := *out
	sent.Colour, sent.CACH = b.Site.Colour, burst.Announce(frameAt(b.now), slot)
	if sent.Busy = busy; inClear || b.keys[pdu.AIEKI] == nil {
		return &sent
	}
	return keys.Air(b.keys[pdu.AIEKI], keys.Place{Channel: channel, Frame: frameAt(b.now), Slot: slot}, &sent)
}

// SendControl returns the control carrier's burst in a downlink slot.
func (b *Base) SendControl(now time.Duration, slot int) *burst.Burst {
	if b.now = now; slot != 0 {
		return b.finish(burst.New(burst.Narrow, burst.Idle, nil), b.Site.Control, slot, 1, true)
	}
	for _, m := range b.members {
		b.advance(m)
	}
	b.advanceCalls()
	if b.reserved > 0 || len(b.outbox) == 0 {
		busy := min(b.reserved, 1)
		b.reserved -= busy
		return b.finish(b.beacon(), b.Site.Control, slot, uint8(busy), true)
	}
	s := b.outbox[0]
	last := len(s.bursts) == 1
	var busy uint8
	if last && s.reserve > 0 {
		busy, b.reserved = 1, s.reserve-1
	}
	out := b.finish(s.bursts[0], b.Site.Control, slot, busy, s.clear)
	if s.bursts = s.bursts[1:]; last {
		if b.outbox = b.outbox[1:]; s.sent != nil {
			s.sent()
		}
	}
	return out
}

// beacon is C_ALOHA, now and then with each announcement in turn beside it.
func (b *Base) beacon() *burst.Burst {
	s := &b.Site
	aloha := &pdu.Aloha{Security: s.Security, Level: b.Level, Wait: waitCode, Backoff: backoffCode, Register: true, System: s.System}
	if frameAt(b.now)%announceEvery != 0 {
		return link.Signal(burst.Narrow, aloha)
	}
	flag, t := map[bool]uint32{true: 1}, s.Start.Add(b.now)
	_, offset := t.Zone()
	quarters := uint32(offset+24*3600) / 900 % 96
	kinds := []pdu.Announcement{pdu.Registering, pdu.SystemInfo, pdu.Channels, pdu.Timers, pdu.Clock}
	b.announced++
	broadcast := &pdu.Broadcast{Kind: kinds[(b.announced-1)%len(kinds)], Register: true, Backoff: backoffCode, System: s.System, Values: pdu.Values{
		"BSE": flag[s.Security != pdu.Open], "INH": flag[b.Inhibit], "REG_WINDOW": uint32(s.Window), "RT": uint32(s.Copies),
		"CC1": uint32(s.Colour), "BCAST_CH1": uint32(s.Control), "PACKET_TIMER": 511, "EMERG_TIMER": 31,
		"B_DAY": uint32(t.Day()), "B_MONTH": uint32(t.Month()), "B_HOURS": uint32(t.Hour()), "B_MINS": uint32(t.Minute()), "B_SECS": uint32(t.Second()),
		"DAY_OF_WEEK": uint32(t.Weekday()) + 1, "UTC_OFFSET": quarters / 4, "UTC_OFFSET_FRAC": quarters % 4,
	}}
	return burst.New(burst.Narrow, burst.TwoCSBKs, slices.Concat(pdu.Encode(aloha), pdu.Encode(broadcast)))
}

func (b *Base) open(r *airReader, channel uint16, slot int, in *burst.Burst) *burst.Burst {
	if in != nil && (in.Colour != b.Site.Colour || !in.Uplink) {
		return nil
	}
	return r.open(b.keys[pdu.AIEKI], keys.Place{Channel: channel, Frame: frameAt(b.now), Slot: slot}, in)
}

// HearControl takes an uplink slot of the control carrier. The burst is nil where none was decoded.
func (b *Base) HearControl(now time.Duration, slot int, in *burst.Burst) {
	if b.now = now; slot != b.Site.controlUplink() {
		return
	}
	heard, ended := b.reader.Read(burst.Narrow, b.open(&b.air, b.Site.Control, slot, in))
	for _, h := range heard {
		switch p := h.PDU.(type) {
		case *pdu.Request:
			b.serve(p)
		case *pdu.Ack:
			b.answered(p.From, p)
		case *pdu.Result:
			b.answered(p.From, p)
		case *pdu.SyncAnswer:
			b.answered(p.From, p)
		case *pdu.Ahoy:
			b.answered(p.To, p)
		}
	}
	if ended != nil && ended.Format == pdu.UDT {
		if p := ended.Whole(); p != nil {
			b.answered(p.From, p)
		}
	}
}

// Move takes the control carrier, and the terminals with it, to another channel.
func (b *Base) Move(channel uint16) error {
	if err := checkChannel(channel, b.Site.Traffic); err != nil {
		return err
	}
	move := control(&pdu.Move{Backoff: backoffCode, Channel: channel, To: pdu.ALLMSI})
	b.outbox = append(b.outbox, &signal{bursts: slices.Repeat(move, repeats), clear: true, sent: func() { b.Site.Control = channel }})
	return nil
}
