package link

import (
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/pdu"
)

// maxContinuations is the length of an MBC after its header.
const maxContinuations = 3

type multiBlock struct {
	header *pdu.PDU
	blocks []byte
	last   time.Duration
}

func (m *multiBlock) start(header *Received) {
	*m = multiBlock{last: header.Time}
	if header.Check != Bad {
		m.header = &header.PDU
	}
}

func (d *Decoder) decodeContinuation(b *burst.Received) {
	m, block := &d.lane(b).mbc, b.Payload()
	if b.Time-m.last > nextFrame || len(m.blocks) == maxContinuations*len(block) {
		*m = multiBlock{}
	}
	m.blocks, m.last = append(m.blocks, block...), b.Time
	r := d.judge(b, d.codec.ParseContinuation(m.header, m.blocks))
	r.Header = m.header
	if pdu.LastOfMBC(block) {
		*m = multiBlock{}
	} else if clean(b) {
		r.Check = OK
	}
	d.emit(r)
}
