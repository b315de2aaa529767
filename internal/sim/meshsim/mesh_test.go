package meshsim

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/node"
	"pdtdesk/internal/stack/mesh/rrc"
	"pdtdesk/internal/stack/mesh/transfer"
)

var seeds = flag.Uint64("mesh-seeds", 2, "how many seeds the tests of whole meshes take")

// field is a mesh, with all that has happened in it.
type field struct {
	testing.TB
	*Mesh
	events   []node.Event
	arrivals map[*Station][]transfer.Arrival
}

func newField(t testing.TB, c Config, count int, layout Layout) *field {
	f := &field{TB: t, arrivals: map[*Station][]transfer.Arrival{}}
	c.Tell, c.Arrive = func(e node.Event) { f.events = append(f.events, e) }, func(at *Station, a transfer.Arrival) { f.arrivals[at] = append(f.arrivals[at], a) }
	f.Mesh = New(c)
	f.must(f.Lay(count, layout))
	return f
}

func formed(t testing.TB, seed uint64, loss float64, count int, layout Layout) *field {
	f := newField(t, Config{Seed: seed, Loss: loss, Retransmits: mac.MaxRetransmits}, count, layout)
	f.settle(count, time.Minute)
	return f
}

func eachSeed(t *testing.T, run func(t *testing.T, seed uint64)) {
	for seed := range *seeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) { run(t, seed) })
	}
}

func (f *field) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func (f *field) pass(d time.Duration) { f.RunUntil(d, func() bool { return false }) }

// await returns how long something took.
func (f *field) await(what string, limit time.Duration, done func() bool) time.Duration {
	f.Helper()
	start := f.Now()
	if !f.RunUntil(limit, func() bool { return f.Now()%(20*mac.Frame) == 0 && done() }) && !done() {
		notable := slices.DeleteFunc(slices.Clone(f.events), func(e node.Event) bool { return e.Kind == node.NeighbourFound || e.Kind == node.FramesChanged })
		f.Fatalf("no %s by %v: %+v; last %v", what, f.Now(), f.Census(), notable[max(len(notable)-12, 0):])
	}
	return f.Now() - start
}

func (f *field) settle(count int, limit time.Duration) time.Duration {
	f.Helper()
	return f.await("one subnet", limit, func() bool { c := f.Census(); return c.Whole && c.Joined == count })
}

func (f *field) count(kind node.Kind) (n int) {
	for _, e := range f.events {
		if e.Kind == kind {
			n++
		}
	}
	return n
}

func (f *field) master() *Station {
	return f.Stations[slices.IndexFunc(f.Stations, func(s *Station) bool { return s.Status().Master == s.Serial })]
}

func (f *field) last() *Station { return f.Stations[len(f.Stations)-1] }

func (f *field) add(x, y float64, key string) *Station {
	s, err := f.Add(medium.Point{X: x, Y: y}, key)
	f.must(err)
	s.SwitchOn()
	return s
}

// healing takes 32 nodes through all that can befall them, and returns the time of each stage.
func healing(t testing.TB, seed uint64, loss float64) (form, elect, split, merge time.Duration) {
	f := formed(t, seed, loss, 32, Grid)
	form, old := f.Now(), f.master()
	before := old.Status()
	var heir *Station
	for _, s := range f.Stations {
		if after := func(s *Station) int { return (s.Status().ID - before.ID + 31) % 32 }; s != old && (heir == nil || after(s) < after(heir)) {
			heir = s
		}
	}
	old.Fail()
	elect = f.settle(31, 30*time.Second)
	if f.pass(6 * time.Second); f.master() != heir || heir.Status().PCI == before.PCI || !f.Census().Whole {
		t.Fatalf("the master is %v, in %+v, and should be %v", f.master().Serial, f.master().Status(), heir.Serial)
	}
	old.SwitchOn()
	f.settle(32, 30*time.Second)

	f.Cut(true)
	split = f.await("split", 40*time.Second, func() bool {
		west, east := f.Stations[0].Status(), f.last().Status()
		return f.Census().Masters == 2 && f.Census().Joined == 32 && west.Members+east.Members == 32 && west.PCI != east.PCI
	})
	f.pass(time.Second)
	f.Cut(false)
	return form, elect, split, f.settle(32, 2*time.Minute)
}

func TestThirtyTwoNodesFormLoseTheirMasterSplitAndMerge(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		if _, _, _, merge := healing(t, seed, 0.2*float64(seed%2)); merge < 45*time.Second {
			t.Errorf("they merged after %v, before TSubnetStable had run", merge)
		}
	})
}

func TestACrowdJoinsInEachLayout(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		for _, layout := range []Layout{Cluster, Chain} {
			f := newField(t, Config{Seed: seed, Loss: 0.2 * float64(seed%2), Retransmits: 3}, 32, layout)
			f.settle(32, map[Layout]time.Duration{Cluster: 40 * time.Second, Chain: 3 * time.Minute}[layout])
		}
	})
}

func TestACutOfAnyLengthHeals(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		for seconds := 1; seconds <= 13; seconds += 2 {
			f := formed(t, seed, 0.1, 8, Layouts[seed%3])
			flow := f.AddFlow(Flow{From: f.Stations[0], To: f.last(), LCID: node.Reliable, Rate: 100, Size: 500})
			f.Cut(true)
			f.pass(time.Duration(seconds) * time.Second)
			f.Cut(false)
			f.pass(15 * time.Second)
			f.settle(8, 4*time.Minute)
			f.pass(10 * time.Second)
			before := flow.Delivered
			if f.pass(10 * time.Second); flow.Delivered-before < 200 {
				t.Fatalf("after a cut of %d s, %d of 250 packets came", seconds, flow.Delivered-before)
			}
		}
	})
}

func TestNodesThatAreSwitchedOnTogetherEndAsOneSubnet(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		layout := Layouts[seed%3]
		f := newField(t, Config{Seed: seed, Loss: 0.1, Retransmits: 3}, 12, layout)
		for _, s := range f.Stations {
			s.SwitchOn()
		}
		f.settle(12, 8*time.Minute)
	})
}

func TestAcknowledgedPacketsComeOnceAndInOrderOverALossyChain(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		f := newField(t, Config{Seed: seed, Loss: 0.2, Retransmits: int(3 - seed%4), CountOn: seed%2 == 1}, 4, Chain)
		f.settle(4, time.Minute)
		flows := []*Flow{
			f.AddFlow(Flow{From: f.Stations[0], To: f.last(), LCID: node.Reliable, Rate: 400, Size: 500}),
			f.AddFlow(Flow{From: f.last(), To: f.Stations[0], LCID: node.Reliable, Rate: 100, Size: 8000}),
		}
		// That takes RLC's numbers and PDCP's round twice.
		f.await("traffic", 5*time.Minute, func() bool { return flows[0].Sent > 9000 })
		flows[0].Rate, flows[1].Rate = 0, 0
		f.await("drain", time.Minute, func() bool { return !f.Census().Busy })
		for _, flow := range flows {
			if flow.Delivered != flow.Sent || flow.Disordered != 0 {
				t.Errorf("%+v; %+v", flow, f.Stations[1].Counts)
			}
		}
	})
}

func TestABusyNodeGainsFramesAndGivesThemBack(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		f := formed(t, seed, 0, 6, Cluster)
		busy, other := f.Stations[1], f.Stations[2]
		flow := f.AddFlow(Flow{From: busy, To: f.last(), LCID: node.Reliable, Rate: 2000, Size: 1200})
		rival := f.AddFlow(Flow{From: other, To: f.Stations[0], LCID: node.Video, Rate: 1500, Size: 1200})
		f.pass(5 * time.Second)
		collisions, delivered := f.Collisions, flow.Delivered
		f.pass(5 * time.Second)
		own, others := busy.Status().Dynamic, other.Status().Dynamic
		// A fixed frame alone carries under 700 kb/s.
		if rate := (flow.Delivered - delivered) * 1200 * 8 / 5000; own == 0 || others == 0 || own&others != 0 || rate < 1900 || f.Collisions != collisions || f.last().Status().Dynamic != 0 {
			t.Fatalf("frames %b and %b, %d kb/s, %d collisions", own, others, rate, f.Collisions-collisions)
		}
		flow.Rate, rival.Rate = 0, 0
		f.await("release", 5*time.Second, func() bool { return busy.Status().Dynamic|other.Status().Dynamic == 0 })
	})
}

// The rights of each sender are read here from the air alone.
func TestANodeSendsOnlyInWhatItHolds(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		f := newField(t, Config{Seed: seed, Loss: 0.1, Retransmits: 3}, 14, Grid)
		var offset time.Duration
		rights, reserved, dynamic := map[*Station]*rrc.SIB2{}, map[int]bool{}, 0
		f.Sniff = func(now time.Duration, from *Station, b *mac.Burst) {
			if m, err := rrc.Decode(rrc.BCH, b.MIB); err == nil {
				offset = time.Duration(m.(*rrc.MIB).Frame)*mac.Frame - now%mac.Cycle + mac.Cycle
			}
			frame, subframe := mac.Place(now + offset)
			switch own := rights[from]; {
			case offset == 0: // no MIB has given the time yet
			case b.Preamble != nil && mac.IsAccessSubframe(subframe), b.MIB != nil && frame == b.From && subframe == 0:
			case frame == b.From && (reserved[frame] || from == f.Stations[0]):
			case own != nil && own.Frames[frame].Dynamic != nil && own.Frames[frame].Dynamic.Node == b.From:
				dynamic++
			default:
				t.Fatalf("at %v, node %v sent in frame %d, subframe %d", now, from.Serial, frame, subframe)
			}
			for _, block := range b.Blocks {
				if m, _ := rrc.Decode(rrc.BCCH, block.Data); block.RNTI.IsAccess() {
					reserved[int(block.Data[4]>>3)] = true // bits 11 to 7 of the C-RNTI
				} else if sib2, ok := m.(*rrc.SIB2); ok && block.RNTI == mac.SystemRNTI {
					rights[from] = sib2
				}
			}
		}
		f.AddFlow(Flow{From: f.Stations[0], To: f.Stations[1], LCID: node.Reliable, Rate: 3000, Size: 1200})
		f.AddFlow(Flow{From: f.Stations[2], To: f.last(), LCID: node.Video, Rate: 1000, Size: 1200})
		f.settle(14, time.Minute)
		if f.pass(5 * time.Second); dynamic == 0 {
			t.Error("no dynamic frame was used")
		}
	})
}

func TestAFileAndTextsCrossSeveralHopsEvenWhenOneBreaks(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		f := formed(t, seed, 0.1, 10, Grid)
		file := make([]byte, 1<<20)
		_, _ = rand.NewChaCha8([32]byte{byte(seed)}).Read(file)
		from, to := f.Stations[0], f.last()
		sending, err := from.Transfers.Start(to.Serial, "堤坝.jpg", file)
		f.must(err)
		f.await("a start", time.Minute, func() bool { return sending.Progress() > 0.2 })
		relays := slices.Clone(f.Stations[1:9])
		slices.MaxFunc(relays, func(a, b *Station) int { return a.Status().Waiting - b.Status().Waiting }).Fail()
		f.await("the file", 2*time.Minute, func() bool { return sending.Done })
		if got := f.arrivals[to]; len(got) != 1 || got[0].Name != "堤坝.jpg" || !bytes.Equal(got[0].Data, file) || got[0].From != from.Serial {
			t.Fatalf("%d files came", len(got))
		}
		f.settle(9, time.Minute)
		f.SetLink(0, f.Range)
		f.must(to.Broadcast("全体撤离"))
		f.pass(3 * time.Second)
		if got := f.arrivals[from]; len(f.arrivals) != 9 || len(got) != 1 || string(got[0].Data) != "全体撤离" {
			t.Errorf("%d nodes have had anything; the farthest %q", len(f.arrivals), got)
		}
	})
}

func TestAThirtyThirdNodeSaysSoDisturbsNobodyAndTakesTheNextPlace(t *testing.T) {
	f := formed(t, 1, 0, 32, Grid)
	f.pass(2 * time.Second)
	late, events := f.add(1, -1, ""), len(f.events)
	f.Sniff = func(_ time.Duration, from *Station, _ *mac.Burst) {
		if from == late {
			t.Fatal("it has sent")
		}
	}
	if f.pass(30 * time.Second); len(f.events) != events+1 || f.events[events].Kind != node.Full || late.Status().Problem != node.Full || !f.Census().Whole {
		t.Fatalf("%v; %+v", f.events[events:], late.Status())
	}
	f.Sniff = nil
	f.Stations[1].SwitchOff()
	// A node that says that it leaves is not waited for.
	if took := f.await("its place", time.Minute, func() bool { return late.State() == node.Connected }); took > 4*time.Second {
		t.Error("it took", took)
	}
}

func TestANodeWithTheWrongKeyIsRefused(t *testing.T) {
	f := formed(t, 1, 0, 3, Cluster)
	stranger := f.add(0.5, 0, "guess")
	if f.pass(20 * time.Second); stranger.Status().Problem != node.WrongKey || stranger.Status().Members != 1 || stranger.Status().Frequency == f.Stations[0].Status().Frequency {
		t.Fatalf("%+v", stranger.Status())
	}
	stranger.Fail()

	// One key in 1,024 passes the MIB's check, and then PDCP's must stop it.
	var lucky *Station
	for i := 0; lucky == nil; i++ {
		trial := node.New(node.Config{Serial: 9, Key: fmt.Sprint(i), Frequencies: Frequencies})
		trial.SwitchOn()
		for f.Sniff = func(_ time.Duration, _ *Station, b *mac.Burst) { trial.Hear(b, mac.BestCQI) }; trial.WrongKeys == 0 && trial.State() == node.Searching; {
			f.Step()
		}
		if f.Sniff = nil; trial.WrongKeys == 0 {
			lucky = f.add(0.5, 0, fmt.Sprint(i))
		}
	}
	if f.pass(20 * time.Second); f.count(node.IntegrityFailed) == 0 || lucky.State() == node.Connected || f.Stations[0].Status().Members != 3 {
		t.Errorf("%+v; %v", lucky.Status(), f.events)
	}
}

func TestAnyNodeChangesTheParametersOfAll(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		f := formed(t, seed, 0.1, 6, Chain)
		flow := f.AddFlow(Flow{From: f.Stations[0], To: f.last(), LCID: node.Reliable, Rate: 10, Size: 200})
		f.must(f.last().Change(rrc.Change{Frequency: &Frequencies[1], Bandwidth: new(0)}))
		f.pass(12 * time.Second)
		flow.Rate = 0
		f.await("drain", time.Minute, func() bool { return !f.Census().Busy })
		for _, s := range f.Stations {
			if view := s.Status(); view.Frequency != Frequencies[1] || view.Bandwidth != 0 || f.count(node.Joined) != 5 || f.count(node.ChangeFailed) > 0 || flow.Delivered != flow.Sent {
				t.Fatalf("%+v; %+v; %v", view, flow, f.events)
			}
		}
		if f.last().Change(rrc.Change{Frequency: new(1)}) == nil {
			t.Error("a frequency that nobody searches was taken")
		}
		f.master().Fail()
		f.must(f.last().Change(rrc.Change{Bandwidth: new(5)}))
		f.await("TParaChg", 11*time.Second, func() bool { return f.count(node.ChangeFailed) == 1 })
	})
}

func TestALinkThatOneEndHasDeletedIsReset(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		f := formed(t, seed, 0, 3, Cluster)
		a, b := f.Stations[1], f.Stations[2]
		flow := f.AddFlow(Flow{From: a, To: b, LCID: node.Reliable, Rate: 50, Size: 200})
		f.pass(5 * time.Second)
		a.paths[b.index].cqi = 0
		f.pass(3 * time.Second)
		f.survey()
		f.pass(8 * time.Second)
		sent, delivered := flow.Sent, flow.Delivered
		if f.pass(5 * time.Second); a.Resets == 0 || b.Resets == 0 || flow.Delivered-delivered < flow.Sent-sent-10 {
			t.Errorf("%+v; %v", flow, f.events)
		}
	})
}

func TestBuffersAreBoundedUnderOverload(t *testing.T) {
	f := formed(t, 1, 0.1, 6, Chain)
	var flows []*Flow
	for _, s := range f.Stations[:3] {
		flows = append(flows, f.AddFlow(Flow{From: s, To: f.last(), LCID: node.Reliable, Rate: 20_000, Size: 1400}), f.AddFlow(Flow{From: s, To: f.last(), LCID: node.Video, Rate: 5000, Size: 1400}))
	}
	f.RunUntil(30*time.Second, func() bool {
		for _, s := range f.Stations {
			if waiting := s.Status().Waiting; waiting > node.MaxWaiting+1<<16 {
				t.Fatalf("node %v holds %d bytes", s.Serial, waiting)
			}
		}
		return false
	})
	if flows[0].Refused == 0 || f.Stations[2].Discarded+f.Stations[2].Overflowed == 0 || f.Tally.Bytes == 0 || !f.Census().Whole {
		t.Errorf("%+v; %+v; %+v", flows[0], f.Stations[2].Counts, f.Census())
	}
}

// hearDamaged has a node hear a neighbour's bursts with other bytes in them.
func hearDamaged(f *field, d time.Duration, damage func([]byte) []byte) {
	f.Sniff = func(_ time.Duration, from *Station, b *mac.Burst) {
		if damaged := *b; from == f.Stations[0] {
			damaged.Blocks = slices.Clone(b.Blocks)
			for i := range damaged.Blocks {
				damaged.Blocks[i].Data = damage(damaged.Blocks[i].Data)
			}
			f.Stations[1].Hear(&damaged, mac.BestCQI)
		}
	}
	f.pass(d)
	f.Sniff = nil
}

func TestMalformedPDUsAreCountedAndDropped(t *testing.T) {
	f := formed(t, 1, 0, 3, Cluster)
	flow := f.AddFlow(Flow{From: f.Stations[0], To: f.Stations[1], LCID: node.Reliable, Rate: 100, Size: 300})
	hearDamaged(f, 5*time.Second, func(data []byte) []byte { return data[:1] })
	hearDamaged(f, 5*time.Second, func(data []byte) []byte { return append([]byte{0xFD}, data...) })
	flow.Rate = 0
	if f.pass(2 * time.Second); f.Stations[1].Malformed < 150 || flow.Delivered != flow.Sent || !f.Census().Whole {
		t.Errorf("%+v; %+v", flow, f.Stations[1].Counts)
	}
}

func FuzzDamagedBursts(f *testing.F) {
	f.Add([]byte{0, 0, 0x40, 0, 0, 1})
	f.Fuzz(func(t *testing.T, mask []byte) {
		m := formed(t, 1, 0, 3, Cluster)
		m.AddFlow(Flow{From: m.Stations[0], To: m.Stations[1], LCID: node.Reliable, Rate: 100, Size: 300})
		hearDamaged(m, time.Second, func(data []byte) []byte {
			data = slices.Clone(data)
			for i := range min(len(data), len(mask)) {
				data[i] ^= mask[i]
			}
			return data
		})
		if m.pass(time.Second); m.Flows[0].Delivered > m.Flows[0].Sent {
			t.Errorf("%+v", m.Flows[0])
		}
	})
}

// BenchmarkHealing gives the median of each time over nine seeds, and the speed with all 32 nodes sending.
func BenchmarkHealing(b *testing.B) {
	for _, loss := range []float64{0, 0.2} {
		b.Run(fmt.Sprint("loss=", loss), func(b *testing.B) {
			var times [4][]time.Duration
			for seed := range uint64(9) {
				form, elect, split, merge := healing(b, seed, loss)
				for i, took := range []time.Duration{form, elect, split, merge} {
					times[i] = append(times[i], took)
				}
			}
			for i, name := range []string{"form", "elect", "split", "merge"} {
				b.ReportMetric(slices.Sorted(slices.Values(times[i]))[4].Seconds(), name+"-s")
			}
		})
	}
	for _, layout := range []Layout{Grid, Cluster} {
		b.Run(string(layout), func(b *testing.B) {
			f := formed(b, 1, 0.1, 32, layout)
			for i, s := range f.Stations {
				f.AddFlow(Flow{From: s, To: f.Stations[(i+9)%32], LCID: node.Reliable, Rate: 32, Size: 500})
			}
			start := time.Now()
			f.pass(2 * time.Minute)
			speed := 120 / time.Since(start).Seconds()
			if b.ReportMetric(speed, "x-real-time"); speed < 10 {
				b.Errorf("32 nodes run at %.1f times real time, and the target is 10", speed)
			}
		})
	}
}
