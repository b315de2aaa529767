package beidou

import "time"

const (
	maxRepeat = 3600
	// maxFrequency is Lf2 in the standard, and Lf4 in modules.
	maxFrequency, maxModuleFrequency = 2, 5
)

// Request asks a terminal to send a message: TCQ (table 14), or TXA.
type Request struct {
	To Address
	// Frequency is as the dialect numbers it.
	Frequency int
	// Every is zero to send once.
	Every   time.Duration
	Confirm bool
	Content
}

func (r *Request) layout(f *fields) {
	f.address(&r.To, 1, MaxAddress)
	switch f.dialect {
	case Standard:
		integer(f, &r.Frequency, 0, maxFrequency)
		f.seconds(&r.Every, time.Second, 1, maxRepeat)
		f.flag(&r.Confirm, "1", "2")
		// The example of 5.2.3 has no length.
		if f.coding(&r.Content); !f.writing && f.left() == 1 {
			f.data(&r.Content, 0)
		} else {
			f.counted(&r.Content)
		}
	case Module:
		integer(f, &r.Frequency, 1, maxModuleFrequency)
		f.flag(&r.Confirm, "1", "2")
		f.coding(&r.Content)
		f.data(&r.Content, 1)
		f.seconds(&r.Every, time.Second, 1, maxRepeat)
	default:
		f.fixed("1")
		f.coding(&r.Content)
		f.data(&r.Content, 0)
	}
}

// Delivery is a message that has come: TCI (table 6), or TXR, which names no recipient.
type Delivery struct {
	From, To Address
	Time     Clock
	Mailbox  bool
	Content
}

func (d *Delivery) layout(f *fields) {
	if f.dialect == BD2 {
		f.fixed("1")
		f.address(&d.From, 1, MaxAddress)
		f.coding(&d.Content)
		f.fixed("")
		f.data(&d.Content, 0)
		return
	}
	f.address(&d.From, 1, MaxAddress)
	if f.address(&d.To, 0, MaxCard); f.dialect == Module {
		integer(f, new(2), 0, 99)
	}
	f.clock(&d.Time, toSeconds)
	f.coding(&d.Content)
	if f.dialect == Standard {
		f.flag(&d.Mailbox, "0", "1")
		f.counted(&d.Content)
		return
	}
	flag := map[bool]int{true: 1}[d.Mailbox]
	integer(f, &flag, 0, 9)
	d.Mailbox = flag == 1
	f.data(&d.Content, 0)
}

// Reason is why a terminal did not send. Scripts and stored messages rely on these words.
type Reason string

// The reasons.
const (
	TooSoon      Reason = "too soon"
	Suppressed   Reason = "suppressed by the system"
	Silenced     Reason = "radio silence"
	NoLock       Reason = "no satellite lock"
	NoPosition   Reason = "no position fix"
	NoCard       Reason = "no card"
	NoPermission Reason = "no permission"
	Refused      Reason = "refused by the terminal"
)

// reasons lists each dialect's by its code, from 1.
var reasons = map[Dialect][]Reason{
	Standard: {TooSoon, Suppressed, Silenced, NoLock, NoPosition},
	Module:   {TooSoon, Suppressed, Silenced, NoLock, NoCard, NoPermission},
}

// Feedback tells what came of a command: FKZ (table 12), or FKI.
type Feedback struct {
	Time    Clock
	Command string
	// Reason is empty where it went.
	Reason Reason
	Wait   time.Duration
}

func (b *Feedback) layout(f *fields) {
	const maxWait, reserved = 86400, 9
	went := b.Reason == ""
	if f.dialect == BD2 {
		b.layoutBD2(f)
		return
	}
	f.clock(&b.Time, toSeconds)
	f.word(&b.Command)
	f.flag(&went, "N", "Y")
	code := map[bool]int{false: reserved}[went]
	for i, reason := range reasons[f.dialect] {
		if reason == b.Reason {
			code = i + 1
		}
	}
	integer(f, &code, 0, 99)
	f.seconds(&b.Wait, time.Second, 1, maxWait)
	// A module says Y with a reason too, and has not sent.
	switch known := reasons[f.dialect]; {
	case code == 0 && went:
		b.Reason = ""
	case code >= 1 && code <= len(known):
		b.Reason = known[code-1]
	default:
		b.Reason = Refused
	}
}

func (b *Feedback) layoutBD2(f *fields) {
	went, suppression := b.Reason == "", map[Reason]int{Suppressed: 1, Silenced: 3}[b.Reason]
	f.word(&b.Command)
	f.flag(&went, "N", "Y")
	f.flag(new(true), "N", "Y")
	integer(f, &suppression, 0, 9)
	switch f.seconds(&b.Wait, time.Second, 4, 9999); {
	case went:
		b.Reason = ""
	case suppression != 0:
		b.Reason = Suppressed
	case b.Wait > 0:
		b.Reason = TooSoon
	default:
		b.Reason = Refused
	}
}

// Confirmation says that a message has reached its recipient: TCK (table 9).
type Confirmation struct {
	From   Address
	Serial int
}

const maxSerial = 99999

func (c *Confirmation) layout(f *fields) {
	f.address(&c.From, 1, MaxCard)
	integer(f, &c.Serial, 0, maxSerial)
}

// Subject is what the centre acknowledges (table 8).
type Subject int

// The subjects. Undelivered is a message that the centre has, and could not pass on at once.
const (
	OfPowerOn Subject = iota + 1
	OfSilence
	OfRescue
	OfUndelivered
)

// Acknowledgement says that the centre has something: ACK (table 8).
type Acknowledgement struct {
	Card    Address
	Subject Subject
	Serial  int
}

func (a *Acknowledgement) layout(f *fields) {
	f.address(&a.Card, 1, MaxCard)
	integer(f, &a.Subject, OfPowerOn, OfUndelivered)
	integer(f, &a.Serial, 0, maxSerial)
}

// MaxReceipts is the most in one answer (table 7).
const MaxReceipts = 7

// Receipts tells which messages a card has had, by when they were sent: SAK (table 7).
type Receipts struct {
	From, To Address
	Sent     []time.Time
}

func (r *Receipts) layout(f *fields) {
	const date = "20060102"
	f.address(&r.From, 1, MaxCard)
	f.address(&r.To, 1, MaxCard)
	list(f, &r.Sent, 0, MaxReceipts, func(t *time.Time) {
		clock := ClockOf(*t)
		f.field(t.In(Zone).Format(date), func(text string) bool {
			var err error
			*t, err = time.ParseInLocation(date, text, Zone)
			return err == nil
		})
		f.clock(&clock, toSeconds)
		*t = t.Add(clock.Duration)
	})
	f.skipEmpty()
}

// Query is the layout of the two questions about another card (tables 15 and 16).
type Query struct {
	About     Address
	Frequency int
}

func (q *Query) layout(f *fields) {
	f.address(&q.About, 1, MaxCard)
	integer(f, &q.Frequency, 0, maxFrequency)
}

// ReceiptQuery is RTQ.
type ReceiptQuery struct{ Query }

// PositionQuery is PSQ.
type PositionQuery struct{ Query }
