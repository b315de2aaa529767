package rlc

// receiver is the receiving side of an AM entity (8.2.1.2.2).
type receiver struct {
	joiner              joiner
	held                map[int]*gathering
	vrR, vrX, vrMS, vrH int
	// polledAt is the number of a poll whose report is put off, or -1.
	polledAt                     int
	statusDue                    bool
	tReordering, tStatusProhibit timer
}

func (a *Acknowledged) receiveData(d *Data) {
	x := a.vrR + (d.SN-a.vrR)&(modulus-1)
	if x < a.vrR+window && a.held[x] == nil {
		a.held[x] = &gathering{}
	}
	if g := a.held[x]; g == nil || !g.take(d) {
		a.statusDue = a.statusDue || d.Poll
		return
	}
	if a.vrH = max(a.vrH, x+1); d.Poll && (a.polledAt < 0 || x < a.polledAt) {
		a.polledAt = x
	}
	for a.advanceStatus(a.vrMS); a.held[a.vrR].whole(); a.vrR++ {
		whole := a.held[a.vrR].pdu()
		delete(a.held, a.vrR)
		a.joiner.take(whole, a.upper.Deliver)
	}
	if a.vrX <= a.vrR {
		a.tReordering = 0
	}
	if a.tReordering == 0 && a.vrH > a.vrR {
		a.tReordering.start(a.now, a.Reordering)
		a.vrX = a.vrH
	}
}

// advanceStatus moves VR(MS) to the first PDU from a number on that is not whole, and answers a poll below that.
func (a *Acknowledged) advanceStatus(from int) {
	a.vrMS = max(a.vrMS, from)
	for a.held[a.vrMS].whole() {
		a.vrMS++
	}
	if a.polledAt >= 0 && a.polledAt < a.vrMS {
		a.polledAt, a.statusDue = -1, true
	}
}

func (a *Acknowledged) stepReceiver() {
	if a.tStatusProhibit.expired(a.now); !a.tReordering.expired(a.now) {
		return
	}
	a.statusDue = true
	if a.advanceStatus(a.vrX); a.vrH > a.vrMS {
		a.tReordering.start(a.now, a.Reordering)
		a.vrX = a.vrH
	}
}

func (a *Acknowledged) statusReady() bool { return a.statusDue && a.tStatusProhibit == 0 }

// status reports up to the first PDU whose gaps do not fit (8.2.2.3).
func (a *Acknowledged) status(size int) []byte {
	const headerBits, nackBits, partBits = 15, 12, 30
	s, room, sn := &Status{}, 8*size-headerBits, a.vrR
	if room < 0 {
		return nil
	}
	for ; sn < a.vrMS; sn++ {
		if a.held[sn].whole() {
			continue
		}
		nacks := a.held[sn].missing(sn % modulus)
		need := len(nacks) * nackBits
		if nacks[0].Part {
			need += len(nacks) * partBits
		}
		if need > room {
			nacks, need = []Nack{{SN: sn % modulus}}, nackBits
		}
		if need > room {
			break
		}
		s.Nacks, room = append(s.Nacks, nacks...), room-need
	}
	s.Ack, a.statusDue = sn%modulus, false
	a.tStatusProhibit.start(a.now, a.StatusProhibit)
	return Encode(s)
}
