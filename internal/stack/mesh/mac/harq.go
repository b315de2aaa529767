package mac

import "time"

// HARQ's limits (9.2.3.1).
const (
	Processes      = 16
	MaxRetransmits = 3
)

type process struct {
	block Block
	// sentAt is when it last went, and nacked says that it has to go again.
	sentAt time.Duration
	nacked bool
}

// HARQ is the sender's processes towards one neighbour. The feedback comes in that neighbour's next frame.
type HARQ struct {
	// Retransmits runs from 0, for none, to MaxRetransmits.
	Retransmits int
	processes   [Processes]process
	busy        int
}

// Feedback takes a bit for each process whose block the neighbour has decoded. Every other block has been lost.
func (h *HARQ) Feedback(decoded uint16) {
	for i := 0; i < Processes && h.busy > 0; i++ {
		h.settle(&h.processes[i], decoded>>i&1 == 1)
	}
}

func (h *HARQ) settle(p *process, decoded bool) {
	if p.block.Data == nil {
		return
	} else if p.nacked = true; decoded || p.block.Sendings > h.Retransmits {
		p.block.Data = nil
		h.busy--
	}
}

// Repeat returns the oldest block that has to go again, if that is within a size. Feedback that is overdue counts as a NACK.
func (h *HARQ) Repeat(now time.Duration, size int) (b Block, ok bool) {
	var oldest *process
	for i := 0; i < Processes && h.busy > 0; i++ {
		p := &h.processes[i]
		if now-p.sentAt >= Multiframe {
			h.settle(p, false)
		}
		if p.block.Data != nil && p.nacked && (oldest == nil || p.sentAt < oldest.sentAt) {
			oldest = p
		}
	}
	if oldest == nil || len(oldest.block.Data) > size {
		return b, false
	}
	oldest.block.Sendings, oldest.sentAt, oldest.nacked = oldest.block.Sendings+1, now, false
	return oldest.block, true
}

// Busy returns how many processes hold a block.
func (h *HARQ) Busy() int { return h.busy }

// Start gives a new PDU to a process. One must be free.
func (h *HARQ) Start(now time.Duration, to RNTI, pdu []byte) Block {
	i := 0
	for h.processes[i].block.Data != nil {
		i++
	}
	p := &h.processes[i]
	block := Block{RNTI: to, Process: i, NDI: !p.block.NDI, Sendings: 1, Data: pdu}
	if *p = (process{block: block, sentAt: now}); h.Retransmits == 0 {
		p.block.Data = nil
	} else {
		h.busy++
	}
	return block
}
