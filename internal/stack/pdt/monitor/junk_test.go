package monitor

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
)

// news returns a burst or two for each kind of event.
func (r *rig) news() [][]burst.Burst {
	return [][]burst.Burst{
		{must(r.Control(pdu.CAloha, &pdu.Aloha{System: 0x8407}))},
		{must(r.Control(pdu.TVGrant, &pdu.Grant{Channel: trafficChannel, Slot: 2, Parties: toGroup(1).Parties}))},
		r.talk(toGroup(1), 0)[:1],
		{must(r.Control(pdu.CAhoy, &pdu.Ahoy{Service: pdu.StatusDelivery, Parties: oneToTwo}))},
		must(r.Text(pdu.CUDTHD, oneToTwo, content.UTF16, "立即撤离到安全区域")),
		must(r.Position(pdu.CUDTHU, oneToTwo, content.Position{Lat: 40, Lon: 116}, time.Time{})),
		must(r.Packet(&pdu.PacketHeader{Common: pdu.Common{SAP: pdu.SAPIP}}, burst.RateHalf, content.StandardText(oneToTwo, "收到"))),
	}
}

func TestOneBadBlockMakesNothing(t *testing.T) {
	for _, sent := range newRig(t, profile.PDT()).news() {
		for i := range sent {
			r, spoilt := newRig(t, profile.PDT()), slices.Clone(sent)
			spoilt[i].Block[7] ^= 1
			r.send(controlHz, 1, spoilt...)
			r.expect()
		}
	}
}

func TestRandomBurstsMakeNothing(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for _, keyed := range []bool{false, true} {
		r := newRig(t, profile.DMR())
		aloha := must(r.Control(pdu.CAloha, &pdu.Aloha{}))
		if aloha.Restricted = keyed; keyed {
			aloha.Block[11] ^= 1
		}
		r.send(controlHz, 1, aloha)
		r.events = nil
		for i := range 6000 {
			packed := make([]byte, burst.Bytes)
			_, _ = random.Read(packed) // it cannot fail
			if sync := []uint64{r.Syncs.Voice[burst.Base], 0, 0, 0, 0, 0, r.Syncs.Data[burst.Base], r.Syncs.Data[burst.Mobile]}[i%8]; sync != 0 {
				bits.Put(packed, burst.SyncOffset, burst.SyncBits, sync)
			}
			r.hear(controlHz, 1, packed)
			r.wait(burst.FrameTime)
		}
		r.expect()
		for _, p := range eventsOf[*PDU](r) {
			if p.Check != link.Bad {
				t.Errorf("%s %x is %s", p.Name, p.Bytes, p.Check)
			}
		}
	}
}

func TestMemoryStaysBounded(t *testing.T) {
	r := newRig(t, profile.DMR())
	for i := range numbering.Address(3000) {
		parties := pdu.Parties{Src: i + 1, Dst: i + 1, Group: true}
		r.send(controlHz, 1,
			must(r.Control(pdu.TVGrant, &pdu.Grant{Channel: numbering.Channel(i%100 + 1), Slot: 2, Parties: parties})),
			must(r.Control(pdu.CAhoy, &pdu.Ahoy{Service: pdu.StatusDelivery, Parties: parties})),
			must(r.Control(pdu.CBcast, &pdu.Broadcast{Type: pdu.AnnounceAdjacentSite, Site: pdu.AdjacentSite{System: numbering.SystemCode(i << 2)}})))
		if i%2 == 0 {
			r.send(trafficHz, 2, r.talk(pdu.Voice{Parties: parties}, 0)...)
			r.clear(parties)
		}
		r.events = nil
	}
	control := r.Carrier(controlHz, r.Profile)
	for name, size := range map[string]int{
		"calls": len(r.calls), "releases": len(r.released), "messages": len(r.recent),
		"neighbours": len(control.status.Neighbours), "channels": len(control.learnt),
	} {
		if size == 0 || size > 100 {
			t.Errorf("%d %s are held", size, name)
		}
	}
}

// Each record is a place, a wait and a block. Blocks are marked restricted, so that the fuzzer need
// not find their CRCs. Whatever is heard, every call is reported once and runs forwards.
func FuzzMonitor(f *testing.F) {
	const record = 2 + 12
	r := newRig(nil, profile.PDT())
	sent := slices.Concat(append(r.news(), r.talk(toGroup(2), 0), r.talk(toGroup(1), 0),
		must(r.MultiBlock(pdu.TVGrant, &pdu.Grant{Channel: 0xFFF, Slot: 1, Parties: toGroup(1).Parties}, pdu.Frequencies{DownlinkHz: trafficHz})),
		[]burst.Burst{must(r.Control(pdu.PClear, &pdu.Clear{Parties: toGroup(1).Parties}))})...)
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		var input []byte
		for i := range 100 {
			b := sent[(i+random.IntN(int(seed%20)+1))%len(sent)]
			input = append(append(input, byte(b.Type)|byte(random.IntN(16)<<4), byte(random.IntN(64))), b.Block[:12]...)
		}
		f.Add(input)
	}
	f.Fuzz(func(t *testing.T, input []byte) {
		r := newRig(t, []*profile.Profile{profile.PDT(), profile.DMR()}[len(input)/record%2])
		for ; len(input) >= record; input = input[record:] {
			b := burst.NewData(burst.DataType(input[0]&0xF), input[2:record])
			if b.Restricted = true; b.Type > burst.SingleBlockData {
				b = burst.Burst{Kind: burst.VoiceSync}
			}
			r.hear([]int64{controlHz, trafficHz, trafficHz, otherHz}[input[0]>>6], burst.Slot(input[0]>>4&3%3), r.air(b))
			r.wait(time.Duration(input[1]) * time.Duration(input[1]) * time.Millisecond / 8)
		}
		r.wait(time.Minute)
		calls := eventsOf[*Call](r)
		for i, call := range calls {
			if call.End < call.Time || call.Time < 0 || slices.Contains(calls[:i], call) {
				t.Errorf("reported %+v", call)
			}
		}
		if live := r.Calls(nil); len(live) > 0 {
			t.Errorf("still in progress: %+v", live)
		}
	})
}

// BenchmarkSteadyCarrier hears beacons in one slot and voice in the other, for one superframe.
func BenchmarkSteadyCarrier(b *testing.B) {
	r := newRig(nil, profile.PDT())
	var heard [2 * burst.SuperframeBursts]burst.Received
	for i, voice := range r.talk(toGroup(1), 1)[1:7] {
		heard[2*i].DecodePacked(r.air(r.news()[0][0]), &r.Syncs)
		heard[2*i+1].DecodePacked(r.air(voice), &r.Syncs)
	}
	r.emit = func(Event) {}
	carrier := r.Carrier(controlHz, r.Profile)
	b.ReportAllocs()
	for b.Loop() {
		for i := range heard {
			heard[i].Time, heard[i].Lane = r.now, uint8(i%2)
			carrier.Receive(&heard[i])
			r.wait(burst.SlotTime)
		}
	}
}
