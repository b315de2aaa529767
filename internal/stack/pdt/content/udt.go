package content

import (
	"encoding/binary"
	"fmt"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"

	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
)

// The UDT formats that hold text or a position, by their names in a profile.
const (
	BCD            = "bcd"
	ISO7           = "iso7"
	ISO8           = "iso8"
	UTF16          = "utf16be"
	GB2312         = "gb2312"
	AddressAndText = "address_utf16be"
	NMEA           = "nmea"
	LIP            = "lip"
)

// mixedAddressBytes is a reserved byte and an address.
const mixedAddressBytes = 4

func readUDT(p *profile.Profile, h *pdu.UDTHeader, payload pdu.Payload) (c Content) {
	if h.Protected || h.Name == pdu.CDGNAHD || h.Name == pdu.CDGNAHU {
		return c
	}
	whole := payload.Data[:payload.Bits/8]
	switch p.TextFormats.Name(uint32(h.TextFormat)) {
	case BCD:
		// Digits to or from a gateway are a telephone number being dialled.
		if !h.Supplementary && p.Gateways.Name(uint32(h.Dst))+p.Gateways.Name(uint32(h.Src)) == "" {
			c.Text = Digits(payload)
		}
	case ISO7:
		c.Text = decodeSeptets(payload.Data, 0, payload.Bits/7)
	case ISO8:
		c.Text = decodeWith(charmap.ISO8859_1, whole)
	case UTF16:
		c.Text = decodeUTF16(binary.BigEndian, whole)
	case GB2312:
		c.Text = decodeWith(simplifiedchinese.GB18030, whole)
	case AddressAndText:
		c.Text = decodeUTF16(binary.BigEndian, whole[min(mixedAddressBytes, len(whole)):])
	case NMEA:
		c.Position = readNMEA(payload.Data)
	case LIP:
		c.Position = readLIP(payload.Data)
	}
	return c
}

// UDTText returns a text as the payload of a UDT format.
func UDTText(format, text string) (pdu.Payload, error) {
	var data []byte
	var err error
	switch format {
	case BCD:
		return encodeBCD(text)
	case ISO7:
		return encodeSeptets(text, 0)
	case ISO8:
		data, err = encodeWith(charmap.ISO8859_1, text)
	case GB2312:
		data, err = encodeWith(simplifiedchinese.GBK, text)
	case UTF16:
		data = encodeUTF16(binary.BigEndian, text)
	default:
		err = fmt.Errorf("text as %s: %w", format, pdu.ErrUnsupported)
	}
	return pdu.Whole(data), err
}
