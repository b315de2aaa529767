package powersim

import (
	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/power/content"
	"pdtdesk/internal/stack/power/link"
	"pdtdesk/internal/stack/power/pdu"
	"pdtdesk/internal/stack/power/station"
)

// The kinds of event that a station's datagrams and short messages become.
const (
	GotText   station.Kind = "text"
	GotFile   station.Kind = "file"
	GotStream station.Kind = "stream"
)

// Event is a station's, with its datagram opened. Data is then the text in UTF-8, the file, or the stream's bytes.
type Event struct {
	station.Event
	Name string
}

func (n *Network) unwrap(happened station.Event) {
	e := Event{Event: happened}
	switch port, payload, ok := content.Payload(e.Data); {
	case e.Kind == station.GotMessage:
		e.Kind, e.Data = GotText, []byte(content.Text(e.Data))
	case e.Kind != station.GotDatagram || !ok:
	case port == content.TextPort:
		e.Kind, e.Data = GotText, payload
	case port == content.StreamPort:
		e.Kind, e.Data = GotStream, payload
	case port == content.FilePort:
		key := [2]pdu.Address{e.Who, e.From}
		if n.files[key] == nil {
			n.files[key] = &content.File{}
		}
		if !n.files[key].Add(payload) {
			return
		}
		e.Kind, e.Name, e.Data = GotFile, n.files[key].Name, n.files[key].Data
		delete(n.files, key)
	}
	if n.Report != nil {
		n.Report(e)
	}
}

// Terminal returns the one at an address, or nil.
func (n *Network) Terminal(address pdu.Address) *station.Terminal {
	if i := int(address) - int(FirstTerminal); i >= 0 && i < len(n.Terminals) {
		return n.Terminals[i]
	}
	return nil
}

// send sends from a terminal, or from the base station for any other address.
func (n *Network) send(from pdu.Address, d station.Delivery, data []byte) error {
	if t := n.Terminal(from); t != nil {
		return t.Send(d, data)
	}
	return n.Base.Send(d, data)
}

// SendUDP sends a payload to a port. From is a terminal, or IPI.
func (n *Network) SendUDP(from pdu.Address, d station.Delivery, port uint16, payload []byte) error {
	datagram, err := content.Datagram(pdu.Parties{To: d.To, From: from}, port, payload)
	if err != nil {
		return err
	}
	return n.send(from, d, datagram)
}

// SendText sends a short message or a datagram.
func (n *Network) SendText(from pdu.Address, d station.Delivery, text string) error {
	if d.Short {
		return n.send(from, d, content.Unicode(text))
	}
	return n.SendUDP(from, d, content.TextPort, []byte(text))
}

// SendFile sends a file a piece at a time. Done is told when the last has arrived, or one has failed.
func (n *Network) SendFile(from pdu.Address, d station.Delivery, name string, data []byte) error {
	if d.Short {
		return fault.New(link.ErrLimit, "a file goes as packet data, not as a short message")
	}
	pieces, err := content.Pieces(name, data)
	if err != nil {
		return err
	}
	done := d.Done
	next := func() error {
		piece := pieces[0]
		pieces = pieces[1:]
		return n.SendUDP(from, d, content.FilePort, piece)
	}
	d.Done = func(reason pdu.Reason) {
		if reason.Good() && len(pieces) > 0 {
			if next() == nil {
				return
			}
			reason = pdu.Unreachable
		}
		if done != nil {
			done(reason)
		}
	}
	return next()
}
