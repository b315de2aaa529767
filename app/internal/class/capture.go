package class

import (
	"io"
	"net/netip"
	"sync"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

// capture writes datagrams as they were sent, under IP and UDP headers that it makes up from their addresses.
// A nil one does nothing. Whoever owns its file learns there of a write that fails.
type capture struct {
	mu     sync.Mutex
	writer *pcapgo.Writer
}

func newCapture(file io.Writer) *capture {
	const maxPacket = 65535
	c := &capture{writer: pcapgo.NewWriter(file)}
	_ = c.writer.WriteFileHeader(maxPacket, layers.LinkTypeRaw)
	return c
}

func (c *capture) add(from, to netip.AddrPort, datagram []byte) {
	const hops = 64
	if c == nil {
		return
	}
	var ip interface {
		gopacket.SerializableLayer
		gopacket.NetworkLayer
	} = &layers.IPv4{Version: 4, TTL: hops, Protocol: layers.IPProtocolUDP, SrcIP: from.Addr().AsSlice(), DstIP: to.Addr().AsSlice()}
	if from.Addr().Is6() {
		ip = &layers.IPv6{Version: 6, HopLimit: hops, NextHeader: layers.IPProtocolUDP, SrcIP: from.Addr().AsSlice(), DstIP: to.Addr().AsSlice()}
	}
	udp, packet := &layers.UDP{SrcPort: layers.UDPPort(from.Port()), DstPort: layers.UDPPort(to.Port())}, gopacket.NewSerializeBuffer()
	if udp.SetNetworkLayerForChecksum(ip) != nil ||
		gopacket.SerializeLayers(packet, gopacket.SerializeOptions{FixLengths: true, ComputeChecksums: true}, ip, udp, gopacket.Payload(datagram)) != nil {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	size := len(packet.Bytes())
	_ = c.writer.WritePacket(gopacket.CaptureInfo{Timestamp: time.Now(), CaptureLength: size, Length: size}, packet.Bytes())
}
