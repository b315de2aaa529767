package monitor

import (
	"bytes"
	"errors"

	"pdtdesk/internal/stack/pdt/otap"
	"pdtdesk/internal/stack/pdt/pdu"
)

// fragments joins the confirmed packets of one slot. A monitor cannot ask for one that it missed.
type fragments struct {
	joined, last []byte
	send         uint8
	// parties are those of the last link control, since a labelled header names none.
	parties pdu.Parties
}

// add returns the datagram that a packet ends, if it does.
func (f *fragments) add(s pdu.Sequence, data []byte) (whole []byte) {
	const sequences = 8
	if s.Send == f.send && bytes.Equal(data, f.last) {
		return nil
	} else if s.Resync || s.Send != (f.send+1)%sequences || len(f.joined) > otap.MaxBytes {
		f.joined = nil
	}
	if f.joined, f.last, f.send = append(f.joined, data...), data, s.Send; s.Fragment&pdu.LastFragment != 0 {
		whole, f.joined = f.joined, nil
	}
	return whole
}

// followOTAP gives each whole message of GA/T 1366 7.2 as one more PDU, after its last block.
func (c *Carrier) followOTAP(e *PDU) {
	f := &c.lanes[e.Lane].fragments
	if voice, ok := e.Body.(*pdu.Voice); ok {
		f.parties = voice.Parties
	}
	if e.Packet == nil || e.Packet.Opaque || e.Content.Text != "" {
		return
	}
	data := e.Packet.Data
	if sequence, confirmed := pdu.SequenceOf(e.Header.Body); confirmed {
		data = f.add(sequence, data)
	}
	m, err := otap.Decode(data)
	if errors.Is(err, otap.ErrForeign) || m.Kind > otap.ResultQuery {
		return
	}
	parties, addressed := e.Header.Parties()
	if !addressed {
		parties = f.parties
	}
	whole := *e.Received
	whole.PDU, whole.Header, whole.Packet = pdu.NewCarried(m.Kind.Name(), parties, data, m.Layout), nil, nil
	c.monitor.emit(&PDU{Received: &whole, Freq: e.Freq, Profile: e.Profile})
}
