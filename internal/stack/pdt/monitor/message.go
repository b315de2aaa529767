package monitor

import (
	"slices"
	"time"

	"pdtdesk/internal/latest"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/pdu"
)

const (
	// relayTime is how long a network may take to pass a message on.
	relayTime = 3 * time.Second
	// repeatTime is how long a message is remembered, for the copies that say they are repeats.
	repeatTime = 10 * time.Minute
	maxRecent  = 100
)

type heardMessage struct {
	*Message
	origin burst.Origin
}

func (c *Carrier) followMessages(e *PDU) {
	parties, _ := e.Parties()
	switch body := e.Body.(type) {
	case interface{ Status() (uint8, bool) }:
		if status, ok := body.Status(); ok {
			c.deliver(e, &Message{Place: e.Where(), Parties: parties, Status: uint16(status)})
		}
	case *pdu.ShortHeader:
		if body.IsStatus() {
			c.deliver(e, &Message{Place: e.Where(), Parties: parties, Status: body.Status})
		}
	case *pdu.TalkerPosition:
		position := content.Position{Lat: body.Lat, Lon: body.Lon}
		// Radios without a fix send zeroes.
		if talker := c.lanes[e.Lane].talker; talker != 0 && position != (content.Position{}) {
			c.monitor.emit(&Position{e.Where(), talker, position})
		}
	}
	if e.Packet == nil || e.Packet.Again {
		return
	}
	parties, _ = e.Header.Parties()
	start := e.Where()
	start.Time = e.Packet.Start
	if e.Content.Text != "" {
		c.deliver(e, &Message{Place: start, Parties: parties, Text: e.Content.Text})
	}
	if e.Content.Position != nil {
		c.monitor.emit(&Position{start, parties.Src, *e.Content.Position})
	}
}

// deliver drops a message that was just heard on its way up, or from another site, and a status
// that is being retried. The same text sent twice from one place is two messages.
func (c *Carrier) deliver(e *PDU, message *Message) {
	m := c.monitor
	m.recent = slices.DeleteFunc(latest.Of(m.recent, maxRecent-1), func(h heardMessage) bool { return message.Time-h.Time > repeatTime })
	repeat := isRepeat(e)
	if slices.ContainsFunc(m.recent, func(h heardMessage) bool {
		same := h.Parties == message.Parties && h.Text == message.Text && h.Status == message.Status
		relayed := message.Time-h.Time <= relayTime && (h.Freq != message.Freq || h.origin != e.Origin || message.Text == "")
		return same && (repeat || relayed)
	}) {
		return
	}
	m.recent = append(m.recent, heardMessage{message, e.Origin})
	m.emit(message)
}

func isRepeat(e *PDU) bool {
	if e.Header != nil {
		header, ok := e.Header.Body.(*pdu.UDTHeader)
		return ok && header.Repeat
	}
	ahoy, ok := e.Body.(*pdu.Ahoy)
	return ok && ahoy.Repeat()
}
