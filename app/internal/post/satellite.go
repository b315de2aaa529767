package post

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/pdt/content"
)

// BeiDou is the bearer of a terminal's messages.
const BeiDou = "beidou"

// The kinds of message that are no text. They are stored. Only the first four ever come in.
const (
	SOS       = "sos"
	CancelSOS = "sos-cancel"
	Position  = "position"
	// Code has hexadecimal digits for its text.
	Code = "code"

	AskPosition = "ask-position"
	AskReceipts = "ask-receipts"
	PowerOn     = "power-on"
	PowerOff    = "power-off"
	Silence     = "silence"
	EndSilence  = "end-silence"
)

// The reasons that are BeiDou's own.
const (
	// Sending marks a message while the terminal has it, so that a crash cannot pass unnoticed.
	Sending     = "being sent"
	NoFeedback  = "the terminal did not say whether it went"
	Interrupted = "the program stopped while it was being sent"
)

// Satellite is the bearer with one message a minute. Its Own is the zero Peer while there is no terminal.
type Satellite interface {
	Bearer
	// Takes reports whether a message of a kind could go now.
	Takes(kind string) bool
	Measure() Measure
}

// CardPeer returns a BeiDou card or a telephone, real or emulated.
func CardPeer(card beidou.Address, simulated bool) Peer {
	return Peer{Bearer: BeiDou, Address: card.String(), Simulated: simulated}
}

// CardOf returns where a message goes or went by BeiDou, or zero for one that stays with the radio.
func CardOf(m *Message) (card beidou.Address) {
	if m.Bearer == BeiDou || m.Card != "" {
		card, _ = beidou.ParseAddress(cmp.Or(m.Card, m.Address)) // the service itself has none
	}
	return card
}

// BySatellite reports whether a message is BeiDou's, from the start or since the radio could not deliver it.
func BySatellite(m *Message) bool { return m.Bearer == BeiDou || m.Card != "" }

// IsRescue reports whether a kind goes ahead of all else.
func IsRescue(kind string) bool { return kind == SOS || kind == CancelSOS }

// PositionOf returns nil for a message that has none.
func PositionOf(m *Message) *content.Position {
	if m.Lat == nil || m.Lon == nil {
		return nil
	}
	return &content.Position{Lat: *m.Lat, Lon: *m.Lon}
}

func setPosition(m *Message, p *content.Position) {
	if p != nil {
		m.Lat, m.Lon = &p.Lat, &p.Lon
	}
}

// Fallback is the user's rule for a radio's messages. The zero one never falls back.
type Fallback struct {
	// Card returns a peer's, or zero.
	Card func(Peer) beidou.Address
	// After is how long a message waits for the radio. With zero, it waits until the radio has failed.
	After time.Duration
}

// UseSatellite adds the second bearer, before the first step.
func (o *Office) UseSatellite(s Satellite) { o.satellite, o.journal.card = s, s.Own }

// SetFallback never waits for the database.
func (o *Office) SetFallback(f Fallback) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.fallback = f
}

// MeasureFor returns how much one short message to a peer holds.
func (o *Office) MeasureFor(to Peer, encrypted bool) Measure {
	if to.Bearer == BeiDou && o.satellite != nil {
		return o.satellite.Measure()
	}
	return RadioMeasure(encrypted)
}

// SendKind queues a BeiDou message that is no plain text. Some kinds take a text of one piece.
func (o *Office) SendKind(to Peer, kind, text string) error {
	m := Message{Peer: to, Kind: kind}
	if text = Clean(text); text != "" {
		if err := beidou.CheckText(text); err != nil {
			return err
		}
		m.Pieces = []string{text}
	}
	if to.Bearer != BeiDou {
		return fault.New(ErrMessage, "only BeiDou carries that")
	}
	return o.enqueue(m)
}

// FallbackFor returns the card to which the rule lets a radio's message go, or zero, and how long it
// waits first. What was written encrypted never goes in the clear.
func (o *Office) FallbackFor(m *Message) (card beidou.Address, after time.Duration) {
	o.mu.Lock()
	rule := o.fallback
	o.mu.Unlock()
	if rule.Card == nil || o.satellite == nil || BySatellite(m) || m.Group || m.Encrypted {
		return 0, 0
	}
	return rule.Card(m.Peer), rule.After
}

// divert hands a radio's message to BeiDou, if the rule allows.
func (o *Office) divert(m *Message) bool {
	card, _ := o.FallbackFor(m)
	if card == 0 {
		return false
	}
	if own := o.satellite.Own(); own.Bearer == "" || own.Simulated != m.Simulated {
		return false
	}
	if m.Status == nil {
		pieces, err := o.satellite.Measure().Split(Text(m))
		if err != nil {
			return false
		}
		m.Pieces = pieces
	}
	m.Card, m.Gone, m.State, m.Reason = card.String(), 0, Queued, ""
	return true
}

// divertOverdue takes from the radio what has waited for it too long.
func (o *Office) divertOverdue(now time.Time) (moved bool, err error) {
	o.mu.Lock()
	after := o.fallback.After
	o.mu.Unlock()
	for i := range o.queue {
		m := &o.queue[i]
		if flying := o.radio.flight; after == 0 || now.Sub(m.At) < after || flying != nil && flying.ID == m.ID {
			continue
		}
		if changed := *m; o.divert(&changed) {
			if err := o.db.SaveMessage(&changed); err != nil {
				return moved, err
			}
			delete(o.retries, m.ID)
			*m, moved = changed, true
		}
	}
	return moved, nil
}

// launchSatellite takes an SOS before all else, and the rest in order.
func (o *Office) launchSatellite() (moved bool, err error) {
	own := o.satellite.Own()
	waiting := func(m Message) bool { return own.Bearer != "" && BySatellite(&m) && m.Simulated == own.Simulated }
	i := slices.IndexFunc(o.queue, func(m Message) bool { return waiting(m) && IsRescue(m.Kind) })
	if i < 0 {
		i = slices.IndexFunc(o.queue, waiting)
	}
	// The way out of silence must not wait behind what the silence holds up.
	if j := slices.IndexFunc(o.queue, func(m Message) bool { return waiting(m) && m.Kind == EndSilence }); j >= 0 && !IsRescue(o.queue[i].Kind) {
		i = j
	}
	if i < 0 || !o.satellite.Takes(o.queue[i].Kind) {
		return false, nil
	}
	m, before := o.queue[i], o.queue[i]
	piece := Piece{Peer: CardPeer(CardOf(&m), m.Simulated), Kind: m.Kind, Text: Text(&m)}
	if m.Status != nil {
		piece.Text = fmt.Sprintf("[状态 %d]", *m.Status)
	} else if m.Kind == "" {
		// The limit may have changed since it was queued.
		if pieces, err := o.satellite.Measure().Split(piece.Text); err == nil && m.Gone == 0 {
			m.Pieces = pieces
		}
		piece.Text = partOf(&m).onAir()
	}
	m.Reason = Sending
	if err := o.db.SaveMessage(&m); err != nil {
		return false, err
	}
	if o.sky.awaited = o.satellite.Carry(piece); o.sky.awaited == nil {
		return true, o.db.SaveMessage(&before)
	}
	o.sky.flight = &m
	return true, nil
}

// recover finds what the terminal had when the program last stopped.
func (o *Office) recover() error {
	queue, err := o.db.Outbox()
	for i := 0; i < len(queue) && err == nil; i++ {
		if m := &queue[i]; m.Reason == Sending {
			settleUnknown(m, Interrupted)
			err = o.db.SaveMessage(m)
		}
	}
	return err
}

// settleUnknown leaves it to the user whether to spend another minute, but for an SOS, which goes again.
func settleUnknown(m *Message, reason string) {
	if m.Reason = reason; !IsRescue(m.Kind) {
		m.State = Unknown
	}
}

func landSatellite(m *Message, outcome Outcome) {
	switch {
	case outcome.State == Sent:
		if m.Gone++; outcome.Awaited != 0 {
			m.Awaited = append(m.Awaited, outcome.Awaited)
		}
		if setPosition(m, outcome.Position); m.Gone >= len(m.Pieces) {
			m.State, m.Reason = Sent, ""
		} else if m.State == Queued {
			m.Reason = ""
		}
	case outcome.State == Unknown:
		settleUnknown(m, outcome.Reason)
	case m.State == Queued:
		m.State, m.Reason = outcome.State, outcome.Reason
	}
}

// Confirmation is word of a piece that was sent by BeiDou at about a time.
type Confirmation struct {
	To   Peer
	Sent time.Time
	// Mailbox says that it waits there, and has not been delivered.
	Mailbox bool
}

// Confirm never waits for the database.
func (o *Office) Confirm(c Confirmation) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if len(o.confirmations) < maxUnsaved {
		o.confirmations = append(o.confirmations, c)
	}
}

// storeConfirmations takes the first so many, which came before the outcomes that have just been stored.
func (o *Office) storeConfirmations(count int) (stored bool, err error) {
	for ; count > 0 && o.sky.outcome == nil; count-- {
		o.mu.Lock()
		c := o.confirmations[0]
		o.mu.Unlock()
		if err := o.storeConfirmation(c); err != nil {
			return stored, err
		}
		o.mu.Lock()
		o.confirmations, stored = o.confirmations[1:], true
		o.mu.Unlock()
	}
	return stored, nil
}

func (o *Office) storeConfirmation(c Confirmation) error {
	// The centre's clock and the terminal's differ by the way between them.
	const slack = 3
	unconfirmed, err := o.db.Unconfirmed()
	var best *Message
	index, nearest := 0, int64(slack+1)
	for i := range unconfirmed {
		m := &unconfirmed[i]
		for j, sent := range m.Awaited {
			if off := max(sent-c.Sent.Unix(), c.Sent.Unix()-sent); off < nearest && CardPeer(CardOf(m), m.Simulated) == c.To {
				best, index, nearest = m, j, off
			}
		}
	}
	if best == nil {
		return err
	}
	if c.Mailbox {
		best.Mailbox = true
	} else if best.Awaited = slices.Delete(best.Awaited, index, index+1); len(best.Awaited) == 0 && best.State == Sent {
		best.State, best.Mailbox = Delivered, false
	}
	return o.db.SaveMessage(best)
}
