package content

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"

	"pdtdesk/internal/stack/pdt/pdu"
)

// The UDP ports of text and positions.
const (
	standardTextPort = 5016
	locationPort     = 5017
	motorolaTextPort = 4007
)

const (
	ipHeaderBytes  = 20
	udpHeaderBytes = 8
	udpProtocol    = 17
)

// standardLead precedes the text on the standard port: a line break, big-endian unlike the text.
var standardLead = []byte{0, '\r', 0, '\n'}

type datagram struct {
	port uint16
	data []byte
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
	udp := packet[min(4*int(packet[0]&0xF), len(packet)):]
	if len(udp) < udpHeaderBytes {
		return datagram{}, false
	}
	size := int(binary.BigEndian.Uint16(udp[4:]))
	if size < udpHeaderBytes || size > len(udp) {
		return datagram{}, false
	}
	return datagram{binary.BigEndian.Uint16(udp[2:]), udp[udpHeaderBytes:size]}, true
}

// readCompressed reads `id:16 addresses:8 r:1 srcPort:7 r:1 dstPort:7` (ETSI TS 102 361-3 7.2).
// Each port that is zero follows in full.
func readCompressed(packet []byte) (datagram, bool) {
	const fixed = 5
	if len(packet) < fixed {
		return datagram{}, false
	}
	d := datagram{data: packet[fixed:]}
	for _, index := range packet[3:fixed] {
		d.port = map[byte]uint16{1: standardTextPort, 2: locationPort}[index&0x7F]
		if index&0x7F == 0 {
			if len(d.data) < 2 {
				return datagram{}, false
			}
			d.port, d.data = binary.BigEndian.Uint16(d.data), d.data[2:]
		}
	}
	return d, true
}

func (d datagram) content() Content {
	switch d.port {
	case standardTextPort:
		return Content{Text: vendorText(bytes.TrimPrefix(d.data, standardLead))}
	case motorolaTextPort:
		return Content{Text: vendorText(motorolaBody(d.data))}
	case locationPort:
		return Content{Position: readLIP(d.data)}
	}
	return Content{}
}

// vendorText drops the line break that ends an empty subject.
func vendorText(data []byte) string {
	return strings.TrimPrefix(guessUTF16(binary.LittleEndian, binary.BigEndian, data), "\r\n")
}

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
	network := uint32(12)
	if parties.Group {
		network = 225
	}
	order := binary.BigEndian
	packet := append(make([]byte, ipHeaderBytes+udpHeaderBytes), data...)
	ip, udp := packet[:ipHeaderBytes], packet[ipHeaderBytes:]
	ip[0], ip[8], ip[9] = 0x45, 1, udpProtocol
	order.PutUint16(ip[2:], uint16(len(packet)))
	order.PutUint32(ip[12:], 12<<24|uint32(parties.Src))
	order.PutUint32(ip[16:], network<<24|uint32(parties.Dst))
	order.PutUint16(ip[10:], internetChecksum(ip))
	order.PutUint16(udp, port)
	order.PutUint16(udp[2:], port)
	order.PutUint16(udp[4:], uint16(len(udp)))
	order.PutUint16(udp[6:], internetChecksum(slices.Concat(ip[12:], []byte{0, udpProtocol}, udp[4:6], udp)))
	return pdu.Whole(packet)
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
