package content

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"

	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
)

// The UDP ports of text and positions.
const (
	standardTextPort     = 5016
	locationPort         = 5017
	motorolaLocationPort = 4001
	motorolaTextPort     = 4007
	sentencePort         = 10110
)

// compressedPorts gives the ports that a compressed header names by an index. Indices from 0x5F up
// are a manufacturer's.
var compressedPorts = map[byte]uint16{1: standardTextPort, 2: locationPort, 0x62: motorolaTextPort}

const (
	ipHeaderBytes  = 20
	udpHeaderBytes = 8
	udpProtocol    = 17
	radioNetwork   = 12
)

// standardLead is a big-endian line break. Radios that send it on the standard port follow it with
// little-endian text; the others send big-endian text alone.
var standardLead = []byte{0, '\r', 0, '\n'}

type datagram struct {
	// ports are the source's and the destination's.
	ports [2]uint16
	data  []byte
}

func readDatagram(sap pdu.SAP, packet []byte) (datagram, bool) {
	switch sap {
	case pdu.SAPIP:
		return readIP(packet)
	case pdu.SAPCompressedUDP:
		return readCompressed(packet)
	default:
		return datagram{}, false
	}
}

func readIP(packet []byte) (datagram, bool) {
	if len(packet) < ipHeaderBytes || packet[0]>>4 != 4 || packet[9] != udpProtocol {
		return datagram{}, false
	}
	// A fragment after the first has no UDP header.
	if binary.BigEndian.Uint16(packet[6:])&0x1FFF != 0 {
		return datagram{}, false
	}
	udp := packet[min(4*int(packet[0]&0xF), len(packet)):]
	if len(udp) < udpHeaderBytes {
		return datagram{}, false
	}
	size := int(binary.BigEndian.Uint16(udp[4:]))
	if size < udpHeaderBytes || size > len(udp) {
		return datagram{}, false
	}
	return datagram{[2]uint16{binary.BigEndian.Uint16(udp), binary.BigEndian.Uint16(udp[2:])}, udp[udpHeaderBytes:size]}, true
}

// readCompressed reads `id:16 addresses:8 r:1 srcPort:7 r:1 dstPort:7` (ETSI TS 102 361-3 7.2).
// Each port that is zero follows in full.
func readCompressed(packet []byte) (datagram, bool) {
	const fixed = 5
	if len(packet) < fixed {
		return datagram{}, false
	}
	d := datagram{data: packet[fixed:]}
	for i, index := range packet[3:fixed] {
		d.ports[i] = compressedPorts[index&0x7F]
		if index&0x7F == 0 {
			if len(d.data) < 2 {
				return datagram{}, false
			}
			d.ports[i], d.data = binary.BigEndian.Uint16(d.data), d.data[2:]
		}
	}
	return d, true
}

// content goes by the destination port, and else by the source: a dispatcher may listen on any.
func (d datagram) content() Content {
	for _, port := range slices.Backward(d.ports[:]) {
		switch port {
		case standardTextPort:
			if text, led := bytes.CutPrefix(d.data, standardLead); led {
				return Content{Text: guessUTF16(binary.LittleEndian, binary.BigEndian, text)}
			}
			return Content{Text: withoutSubject(guessUTF16(binary.BigEndian, binary.LittleEndian, d.data))}
		case motorolaTextPort:
			return Content{Text: withoutSubject(guessUTF16(binary.LittleEndian, binary.BigEndian, motorolaBody(d.data)))}
		case locationPort:
			return Content{Position: readLIP(d.data)}
		case motorolaLocationPort:
			return Content{Position: readLRRP(d.data)}
		case sentencePort:
			return Content{Position: readSentence(d.data)}
		}
	}
	return Content{}
}

// withoutSubject drops the line break that ends an empty subject.
func withoutSubject(text string) string { return strings.TrimPrefix(text, "\r\n") }

// motorolaBody skips `length:16 header:8 addressLength:8 address`, and the further header bytes that
// each top bit announces. Acknowledgements and other control messages have no text.
func motorolaBody(data []byte) []byte {
	const controlAndType, more = 0x1F, 0x80
	if len(data) < 4 || data[2]&controlAndType != 0 {
		return nil
	}
	start, end := 4+int(data[3]), min(2+int(binary.BigEndian.Uint16(data)), len(data))
	for header := data[2]; header&more != 0 && start < end; start++ {
		header = data[start]
	}
	return data[min(start, end):end]
}

// StandardText returns a text as an IP packet to the standard's port.
func StandardText(parties pdu.Parties, text string) pdu.Payload {
	return ipPacket(parties, standardTextPort, slices.Concat(standardLead, encodeUTF16(binary.LittleEndian, text+"\x00")))
}

// MotorolaText returns a text as an IP packet in Motorola's form.
func MotorolaText(parties pdu.Parties, text string) pdu.Payload {
	message := append([]byte{0xA0, 0, 0x80, 0x04}, encodeUTF16(binary.LittleEndian, "\r\n"+text)...)
	return ipPacket(parties, motorolaTextPort, append(binary.BigEndian.AppendUint16(nil, uint16(len(message))), message...))
}

// ipPacket addresses a radio as 12.x.y.z and a group as 225.x.y.z.
func ipPacket(parties pdu.Parties, port uint16, data []byte) pdu.Payload {
	network := uint32(radioNetwork)
	if parties.Group {
		network = 225
	}
	return pdu.Whole(UDP(RadioIP(parties.Src), network<<24|uint32(parties.Dst), port, data))
}

// RadioIP returns the IPv4 address of a radio.
func RadioIP(radio numbering.Address) uint32 { return radioNetwork<<24 | uint32(radio) }

// ReadUDP returns the data of an IPv4 packet that holds a UDP datagram.
func ReadUDP(packet []byte) ([]byte, bool) {
	d, ok := readIP(packet)
	return d.data, ok
}

// UDP returns data as an IPv4 packet, between the same port at each end.
func UDP(src, dst uint32, port uint16, data []byte) []byte {
	order := binary.BigEndian
	packet := append(make([]byte, ipHeaderBytes+udpHeaderBytes), data...)
	ip, udp := packet[:ipHeaderBytes], packet[ipHeaderBytes:]
	ip[0], ip[8], ip[9] = 0x45, 1, udpProtocol
	order.PutUint16(ip[2:], uint16(len(packet)))
	order.PutUint32(ip[12:], src)
	order.PutUint32(ip[16:], dst)
	order.PutUint16(ip[10:], internetChecksum(ip))
	order.PutUint16(udp, port)
	order.PutUint16(udp[2:], port)
	order.PutUint16(udp[4:], uint16(len(udp)))
	order.PutUint16(udp[6:], internetChecksum(slices.Concat(ip[12:], []byte{0, udpProtocol}, udp[4:6], udp)))
	return packet
}

func internetChecksum(data []byte) uint16 {
	var sum uint32
	for i, b := range data {
		sum += uint32(b) << (8 - 8*(i%2))
	}
	for sum > 0xFFFF {
		sum = sum&0xFFFF + sum>>16
	}
	return ^uint16(sum)
}
