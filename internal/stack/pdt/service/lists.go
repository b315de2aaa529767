package service

import (
	"net/netip"
	"slices"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
)

const addressBytes = 3

// MaxRegroups is how many groups one order gives a radio.
const MaxRegroups = (MaxMessageBytes - 1) / addressBytes

// NewAddresses returns a message that lists addresses, after a reserved byte.
func NewAddresses(parties pdu.Parties, addresses ...numbering.Address) Message {
	data := make([]byte, 1+addressBytes*len(addresses))
	for i, address := range addresses {
		bits.Put(data, 8+24*i, 24, uint64(address))
	}
	return Message{Parties: parties, Format: Addresses, Payload: pdu.Whole(data)}
}

// Addresses undoes NewAddresses.
func (m *Message) Addresses() (addresses []numbering.Address) {
	for chunk := range slices.Chunk(m.Payload.Data[min(1, len(m.Payload.Data)):], addressBytes) {
		if len(chunk) == addressBytes {
			addresses = append(addresses, numbering.Address(bits.Get(chunk, 0, 24)))
		}
	}
	return addresses
}

// NewDigits returns the message that gives a gateway a telephone number or an IPv4 address.
func NewDigits(parties pdu.Parties, digits string) (Message, error) {
	if ip, err := netip.ParseAddr(digits); err == nil && ip.Is4() {
		return Message{Parties: parties, Format: IPAddress, Payload: pdu.Whole(ip.AsSlice())}, nil
	}
	payload, err := content.UDTText(content.BCD, digits)
	return Message{Parties: parties, Format: content.BCD, Payload: payload}, err
}

// Digits undoes NewDigits.
func (m *Message) Digits() string {
	if ip, ok := netip.AddrFromSlice(m.Payload.Data); ok && m.Format == IPAddress {
		return ip.String()
	}
	return content.Digits(m.Payload)
}

// Forwarding is a request to set or cancel call forwarding. Its addresses are uploaded: the owner
// of the calls, then where they go. To forward to a telephone, its digits are uploaded instead.
type Forwarding struct {
	// Calls and Condition are the n and m of GA/T 1366 B.2.7.7. A condition of zero cancels.
	Calls, Condition uint8
	// ToMe cancels every forwarding to the asker.
	ToMe bool
}

// Bits returns the options of the request.
func (f Forwarding) Bits() uint8 { return flag(f.ToMe, 0x20) | f.Condition&7<<2 | f.Calls&3 }

// ReadForwarding undoes Bits.
func ReadForwarding(options uint8) Forwarding {
	return Forwarding{Calls: options & 3, Condition: options >> 2 & 7, ToMe: options&0x20 != 0}
}
