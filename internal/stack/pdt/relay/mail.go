package relay

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
)

const (
	// A message goes to peers until each has shown a receipt. Radios show none, and get several copies.
	peerTries, radioCopies = 20, 10
	maxParcels             = 64
	// maxPause parts the copies for radios, in frames, so that two nodes do not always collide.
	maxPause = 8
)

// parcel is a message on its way.
type parcel struct {
	bursts []burst.Burst
	digest uint16
	// awaited holds the peers that have shown no receipt.
	awaited []*source
	tries   int
	sendAt  time.Duration
}

// mail floods each message through the tree, once.
type mail struct {
	echoes service.Echoes
	heard  [2]uint16
	toggle bool

	forPeers, forRadios []*parcel
	toPeers, toRadios   []burst.Burst
}

func (n *Node) take(m *service.Message) {
	mail, digest := &n.mail, uint16(m.Digest())
	if mail.heard[0] != digest {
		mail.heard = [2]uint16{digest, mail.heard[0]}
	}
	if !mail.echoes.Fresh(m, n.now) || len(mail.forPeers)+len(mail.forRadios) >= maxParcels {
		return
	}
	m.Repeat = true
	bursts := m.Bursts(pdu.CUDTHD)
	awaited := slices.DeleteFunc(slices.Clone(n.peers), func(peer *source) bool { return !n.adjoins(peer) })
	mail.forPeers = append(mail.forPeers, &parcel{bursts: bursts, digest: digest, awaited: awaited})
	mail.forRadios = append(mail.forRadios, &parcel{bursts: bursts})
}

func (n *Node) hearReceipts(from *source) {
	for _, p := range n.mail.forPeers {
		if slices.Contains(from.beacon.heard[:], p.digest) {
			p.awaited = slices.DeleteFunc(p.awaited, func(peer *source) bool { return peer == from })
		}
	}
}

// load starts the first parcel that is due, unless another is going out. It returns the next burst.
func (n *Node) load(parcels []*parcel, sending *[]burst.Burst, pause func() time.Duration) (b burst.Burst, ok bool) {
	if i := slices.IndexFunc(parcels, func(p *parcel) bool { return n.now >= p.sendAt }); i >= 0 && len(*sending) == 0 {
		p := parcels[i]
		*sending, p.tries, p.sendAt = p.bursts, p.tries+1, n.now+time.Duration(len(p.bursts))*burst.FrameTime+pause()
	}
	if ok = len(*sending) > 0; ok {
		b, *sending = (*sending)[0], (*sending)[1:]
	}
	return b, ok
}

func (n *Node) nextForPeers() (burst.Burst, bool) {
	mail := &n.mail
	if len(mail.toPeers) == 0 && n.now >= n.beaconAt {
		return n.nextBeacon(), true
	}
	mail.forPeers = slices.DeleteFunc(mail.forPeers, func(p *parcel) bool { return len(p.awaited) == 0 || p.tries == peerTries })
	return n.load(mail.forPeers, &mail.toPeers, func() time.Duration { return beaconEvery + burst.FrameTime })
}

func (n *Node) nextForRadios() (burst.Burst, bool) {
	mail := &n.mail
	mail.forRadios = slices.DeleteFunc(mail.forRadios, func(p *parcel) bool { return p.tries == radioCopies })
	return n.load(mail.forRadios, &mail.toRadios, func() time.Duration { return time.Duration(1+n.Random.IntN(maxPause)) * burst.FrameTime })
}
