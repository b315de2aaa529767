package monitor

import (
	"slices"
	"testing"
	"time"

	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/content"
	"pdtdesk/internal/stack/power/link"
	"pdtdesk/internal/stack/power/pdu"
)

func message(text string) []*burst.Burst {
	return (&link.Packet{Header: pdu.Header{Content: pdu.Unicode}, Data: content.Unicode(text)}).Bursts(burst.Narrow)
}

func TestBlocksOfTwoMessagesAreNeverJoined(t *testing.T) {
	var texts []string
	m := Monitor{Width: burst.Narrow, Emit: func(e Event) {
		if e.Text != "" {
			texts = append(texts, e.Text)
		}
	}}
	for i, b := range slices.Concat(message("the first message"), message("the second message"), message("the third message")) {
		if i != 2 && i != 3 { // the end of one, and the header of the next
			m.Take(time.Duration(i)*burst.FrameTime, b)
		}
	}
	if !slices.Equal(texts, []string{"the third message"}) {
		t.Error(texts)
	}
}

// FuzzBursts reaches the link's reader and every kind of content.
func FuzzBursts(f *testing.F) {
	datagram, _ := content.Datagram(pdu.Parties{}, content.FilePort, []byte("\x00\x00\x00\x01\x00\x00\x00\x00\x01ab"))
	for _, bursts := range [][]*burst.Burst{message("合闸"), (&link.Packet{Header: pdu.Header{Format: pdu.Confirmed, Fragment: 8}, Data: datagram}).Bursts(burst.Narrow)} {
		var seed []byte
		for _, b := range bursts {
			seed = append(append(seed, byte(b.Type)), b.Payload...)
		}
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		content.Payload(data)
		new(content.File).Add(data)
		at := time.Duration(0)
		m := Monitor{Width: burst.Narrow, Emit: func(e Event) {
			if e.PDU != nil && len(pdu.Fields(e.PDU, e.Bytes)) == 0 {
				t.Errorf("%T has no fields", e.PDU)
			}
		}}
		for piece := range slices.Chunk(data, 21) {
			at += burst.FrameTime * time.Duration(1+piece[0]>>6)
			m.Take(at, burst.New(burst.Narrow, burst.DataType(piece[0]&15), piece[1:]))
		}
	})
}
