// Package content is what the power data radio's datagrams and short messages hold. The standard says
// only that it carries IP: the ports, the addresses and the form of a file are ours.
package content

import (
	"encoding/binary"
	"slices"
	"unicode/utf16"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/power/link"
	"pdtdesk/internal/stack/power/pdu"
)

// The UDP ports: text in UTF-8, the pieces of a file, and the bytes of a terminal's data port.
const (
	TextPort   uint16 = 5001
	FilePort   uint16 = 5002
	StreamPort uint16 = 5003
)

const (
	ipBytes, udpBytes = 20, 8
	udpProtocol       = 17
	// Overhead is what IP and UDP add.
	Overhead = ipBytes + udpBytes
)

var order = binary.BigEndian

// checksum is the Internet's.
func checksum(data []byte) uint16 {
	var sum uint64
	for i, b := range data {
		sum += uint64(b) << (8 * (1 - i%2))
	}
	for sum > 0xFFFF {
		sum = sum&0xFFFF + sum>>16
	}
	return ^uint16(sum)
}

func udpChecksum(ip, udp []byte) uint16 {
	return checksum(slices.Concat(ip[12:ipBytes], []byte{0, udpProtocol}, udp[4:6], udp))
}

// Datagram wraps a payload in UDP and IPv4. A party's IP address is 10 and then its air address.
func Datagram(p pdu.Parties, port uint16, payload []byte) ([]byte, error) {
	if len(payload) == 0 {
		return nil, fault.New(link.ErrLimit, "there is nothing to send")
	} else if len(payload) > link.MaxDatagram-Overhead {
		return nil, fault.New(link.ErrLimit, "a datagram holds at most %d bytes, and this has %d", link.MaxDatagram, len(payload)+Overhead)
	}
	d := append(make([]byte, Overhead), payload...)
	udp := d[ipBytes:]
	d[0], d[6], d[8], d[9] = 0x45, 0x40, 64, udpProtocol
	order.PutUint16(d[2:], uint16(len(d)))
	order.PutUint32(d[12:], 10<<24|uint32(p.From))
	order.PutUint32(d[16:], 10<<24|uint32(p.To))
	order.PutUint16(d[10:], checksum(d[:ipBytes]))
	order.PutUint16(udp, port)
	order.PutUint16(udp[2:], port)
	order.PutUint16(udp[4:], uint16(len(udp)))
	order.PutUint16(udp[6:], 0xFFFF-(0xFFFF-udpChecksum(d, udp))%0xFFFF) // zero is sent as ones
	return d, nil
}

// Payload returns what a UDP datagram holds. It fails on any other data, and on a wrong checksum.
func Payload(d []byte) (port uint16, payload []byte, ok bool) {
	if len(d) < Overhead || d[0]>>4 != 4 || d[9] != udpProtocol || int(order.Uint16(d[2:])) != len(d) {
		return 0, nil, false
	}
	start := 4 * int(d[0]&15)
	if start < ipBytes || start+udpBytes > len(d) || checksum(d[:start]) != 0 {
		return 0, nil, false
	}
	udp := d[start:]
	return order.Uint16(udp[2:]), udp[udpBytes:], order.Uint16(udp[6:]) == 0 || udpChecksum(d, udp) == 0
}

// Unicode returns a short message's bytes (table 115).
func Unicode(text string) (data []byte) {
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return data
}

// Text undoes Unicode.
func Text(data []byte) string {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return string(utf16.Decode(units))
}
