// Package mac is the mesh's medium access control (clause 9), and what it hands the physical layer.
package mac

import (
	"fmt"
	"time"

	"pdtdesk/internal/stack/mesh/rrc"
)

// The multiframe (6.1.2.4, 9.2.1.4).
const (
	Subframe          = time.Millisecond
	SubframesPerFrame = 5
	Frames            = rrc.MaxNodes
	Frame             = SubframesPerFrame * Subframe
	Multiframe        = Frames * Frame
	// Cycle is the time after which the 10 bits of the frame number repeat.
	Cycle = 1024 * Frame
)

// Place returns the frame within the multiframe, and the subframe within that, at a subnet's time.
func Place(t time.Duration) (frame, subframe int) {
	return int(t / Frame % Frames), int(t / Subframe % SubframesPerFrame)
}

// IsAccessSubframe reports whether a subframe of a fixed frame is left to preambles (9.2.1.2).
func IsAccessSubframe(subframe int) bool { return subframe == 2 || subframe == 3 }

// Preambles is how many there are.
const Preambles = 64

// RNTI says whom a block is for (table 41).
type RNTI uint16

// The RNTIs that are for all.
const (
	BroadcastRNTI RNTI = 0xFFFD
	SystemRNTI    RNTI = 0xFFFF
)

func (r RNTI) String() string { return fmt.Sprintf("%04X", uint16(r)) }

// NodeRNTI returns a node's C-RNTI.
func NodeRNTI(id int) RNTI { return 0xF000 | RNTI(id)<<7 }

// Node undoes NodeRNTI.
func (r RNTI) Node() (id int, ok bool) { return int(r >> 7 & 31), r >= 0xF000 && r <= 0xFF80 }

// AccessRNTI is formula 1, for a preamble that counts from 0.
func AccessRNTI(subframe, preamble int) RNTI { return RNTI(1 + (4*subframe+preamble+1)%60) }

// IsAccess reports whether it is an RA-RNTI.
func (r RNTI) IsAccess() bool { return r >= 1 && r <= 60 }

// Block is a transport block on the TCH.
type Block struct {
	RNTI RNTI
	// Process, NDI and Sendings are HARQ's, for a C-RNTI.
	Process  int
	NDI      bool
	Sendings int
	Data     []byte
}

// Preamble is the first message of random access. Ramp is how far its power has been raised, in dB.
type Preamble struct{ Index, Ramp int }

// Burst is all that a node sends in a subframe. The physical layer is another part of the standard, so all but
// the bytes of the MIB and the blocks stands in for it. It never changes once it has been sent.
type Burst struct {
	rrc.Cell
	// From is the sender's node ID. With a Preamble, there is none and nothing else.
	From     int
	Preamble *Preamble
	MIB      []byte
	Blocks   []Block
	// Feedback has, for each node, a bit for each of its HARQ processes whose block was decoded.
	Feedback [Frames]uint16
}

// efficiency is LTE's for each CQI, in bits a resource element.
var efficiency = [...]float64{0, 0.1523, 0.2344, 0.377, 0.6016, 0.877, 1.1758, 1.4766, 1.9141, 2.4063, 2.7305, 3.3223, 3.9023, 4.5234, 5.1152, 5.5547}

// The channel qualities.
const (
	WorstCQI = 5
	BestCQI  = len(efficiency) - 1
)

// Capacity returns the bytes in a subframe, with 120 resource elements of each block for data.
func Capacity(bandwidth, cqi int) int {
	return int(float64(rrc.ResourceBlocks[bandwidth]) * 120 * efficiency[cqi] / 8)
}

// Channel is a logical channel with something to send.
type Channel interface {
	LCID() int
	Ready() bool
	Send(size int) []byte
}

// Multiplex fills a block of up to a size from channels in their order of priority (9.2.3.2), or returns nil.
func Multiplex[C Channel](size int, channels []C) []byte {
	// A real table of block sizes has steps too.
	const step, overhead = 8, 3
	var sdus []Part
	room := size
	for _, c := range channels {
		for room > overhead && c.Ready() {
			sdu := c.Send(room - overhead)
			if sdu == nil {
				break
			}
			sdus, room = append(sdus, Part{LCID: c.LCID(), Data: sdu}), room-overhead-len(sdu)
		}
	}
	if len(sdus) == 0 {
		return nil
	}
	return Encode(sdus, min((Size(sdus)+step-1)/step*step, size))
}
