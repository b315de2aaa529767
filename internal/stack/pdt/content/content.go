// Package content reads and writes what packets and link controls carry for people: text,
// positions and talker aliases.
package content

import (
	"errors"

	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
)

// ErrCharacter means that a text has a character which its format lacks.
var ErrCharacter = errors.New("not in this character set")

// Content is what a packet holds. It is empty where that is neither text nor a position.
type Content struct {
	Text     string
	Position *Position
}

// Read returns the content of a packet whose check has passed.
func Read(p *profile.Profile, header pdu.Header, payload pdu.Payload) Content {
	switch h := header.(type) {
	case *pdu.UDTHeader:
		return readUDT(p, h, payload)
	case *pdu.ShortHeader:
		if h.Defined {
			return Content{Text: readDefined(h.Coding, payload)}
		}
	case *pdu.PacketHeader:
		if d, ok := readDatagram(h.SAP, payload.Data); ok {
			return d.content()
		}
	}
	return Content{}
}
