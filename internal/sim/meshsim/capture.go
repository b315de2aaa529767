package meshsim

import (
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/pcapgo"

	"pdtdesk/internal/stack/mesh/explain"
	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/pdcp"
	"pdtdesk/internal/stack/mesh/rlc"
	"pdtdesk/internal/stack/mesh/rrc"
)

// Wireshark's exported PDUs each name their own dissector, so the file needs no set-up.
const (
	exportedPDU                        = 252
	tagDissector, tagProtocol, tagInfo = 12, 33, 36
)

// Capture writes bursts as a pcap file. HARQ's repeats are left out.
type Capture struct {
	file  *pcapgo.Writer
	start time.Time
	// Err is the first failure, after which nothing is written.
	Err error
}

// NewCapture takes the time at which the mesh starts.
func NewCapture(w io.Writer, start time.Time) *Capture {
	c := &Capture{file: pcapgo.NewWriter(w), start: start}
	c.Err = c.file.WriteFileHeader(1<<16, exportedPDU)
	return c
}

func tag(kind uint16, text string) []byte {
	value := append([]byte(text), make([]byte, -len(text)&3)...)
	return append(binary.BigEndian.AppendUint32(nil, uint32(kind)<<16|uint32(len(value))), value...)
}

func (c *Capture) write(now time.Duration, tags []byte, parts ...[]byte) {
	if data := slices.Concat(tags, tag(0, ""), slices.Concat(parts...)); c.Err == nil {
		c.Err = c.file.WritePacket(gopacket.CaptureInfo{Timestamp: c.start.Add(now), CaptureLength: len(data), Length: len(data)}, data)
	}
}

// writeRaw is for what is not LTE's, and would be misread as that.
func (c *Capture) writeRaw(now time.Duration, from int, p explain.PDU) {
	c.write(now, slices.Concat(tag(tagDissector, "data"), tag(tagProtocol, "SON"), tag(tagInfo, fmt.Sprintf("%s from node ID %d", p.Name, from))), p.Bytes)
}

// Add is for Config.Sniff.
func (c *Capture) Add(now time.Duration, _ *Station, b *mac.Burst) {
	if b.MIB != nil {
		c.writeRaw(now, b.From, explain.PDU{Name: (&rrc.MIB{}).Name(), Bytes: b.MIB})
	}
	for i := range b.Blocks {
		if block := &b.Blocks[i]; block.RNTI == mac.SystemRNTI || block.RNTI.IsAccess() {
			c.writeRaw(now, b.From, explain.OfBlock(block)[0])
		} else if block.Sendings <= 1 {
			c.addBlock(now, b.From, block)
		}
	}
}

// addBlock makes each pair of node IDs one of LTE's UEs, with the lower as its uplink's sender.
func (c *Capture) addBlock(now time.Duration, from int, b *mac.Block) {
	const tdd, cRNTI, rntiTag, ueTag, timeTag, payloadTag = 2, 3, 2, 3, 4, 1
	to, unicast := b.RNTI.Node()
	if !unicast {
		to = from
	}
	ue, direction := 100*min(from, to)+max(from, to)+1, 0
	if from > to {
		direction = 1
	}
	word := func(kind byte, value int) []byte { return binary.BigEndian.AppendUint16([]byte{kind}, uint16(value)) }
	subframe := int(now / mac.Subframe)
	c.write(now, tag(tagDissector, "mac-lte-framed"), []byte{tdd, byte(direction), cRNTI},
		word(rntiTag, int(b.RNTI)), word(ueTag, ue), word(timeTag, subframe/10%1024<<4|subframe%10), []byte{payloadTag}, b.Data)

	// Wireshark opens a MAC PDU's data bearers only once it is told their modes. So each of their RLC PDUs
	// follows by itself, in DCT2000's framing, which can tell it.
	for _, p := range explain.OfBlock(b) {
		if r, _ := explain.RadioOf(p.LCID); p.Layer == explain.RLC && r.PDCPBits != pdcp.Signalling {
			const drb, unhandled = 5, 0
			mode, width := 2, map[rlc.Format]int{rlc.UM5: 5, rlc.UM10: 10}[r.Format]
			if r.Format == rlc.AM {
				mode = 4
			}
			head := fmt.Sprintf("mesh\x00\x01%.4f\x00rlc_r8_lte\x001\x00%d,%d,0,%d,%d,%d,%d,%d\x00", now.Seconds(), mode, direction, width, p.LCID, drb, ue, len(p.Bytes))
			c.write(now, tag(tagDissector, "dct2000"), []byte(head), []byte{byte(direction), unhandled}, p.Bytes)
		}
	}
}
