package monitor

import (
	"slices"
	"testing"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
)

const otherHz = trafficHz + 250_000

// grant sends a talker's group to slot 2 of the traffic channel.
func (r *rig) grant(src numbering.Address, lateEntry bool) {
	g := &pdu.Grant{Channel: trafficChannel, Slot: 2, LateEntry: lateEntry, Parties: toGroup(src).Parties}
	r.send(controlHz, 1, must(r.Control(pdu.TVGrant, g)))
}

func (r *rig) clear(whom pdu.Parties) {
	r.send(trafficHz, 2, must(r.Control(pdu.PClear, &pdu.Clear{Parties: whom})))
}

func (r *rig) beacon(freq int64, system numbering.SystemCode) {
	r.send(freq, 1, must(r.Control(pdu.CAloha, &pdu.Aloha{System: system})))
}

func planAt(hz int64) func(uint16) (int64, bool) {
	return func(channel uint16) (int64, bool) { return hz, channel == trafficChannel }
}

func TestAGrantedCallIsOneRecord(t *testing.T) {
	for name, c := range map[string]struct {
		profile  *profile.Profile
		relative bool
		plan     func(uint16) (int64, bool)
	}{
		"the profile's plan":  {profile: profile.PDT()},
		"no plan":             {profile: profile.DMR()},
		"an unknown centre":   {profile: profile.PDT(), relative: true},
		"the user's plan":     {profile: profile.DMR(), plan: planAt(trafficHz)},
		"a plan a little off": {profile: profile.DMR(), plan: planAt(trafficHz + 1250)},
		"a wrong plan":        {profile: profile.DMR(), plan: planAt(otherHz)},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, c.profile)
			r.absolute = !c.relative
			r.SetChannelPlan(c.plan)
			r.grant(1, false)
			r.grant(1, false)
			r.send(trafficHz, 2, hang(r.talk(toGroup(1), 1), 120)...)
			r.grant(1, true)
			r.send(trafficHz, 2, r.talk(toGroup(2), 1)...)
			r.clear(pdu.Parties{Dst: 2})
			r.grant(2, true)
			r.clear(toGroup(0).Parties)
			r.grant(2, true)
			r.expect("call 1>9 0-8490 group on 382262500/2 [1 2]")
		})
	}
}

func TestAChannelIsLearntFromItsFirstCall(t *testing.T) {
	r := newRig(t, profile.DMR())
	r.grant(1, false)
	r.send(otherHz, 1, r.talk(toGroup(1), 1)...)
	r.send(trafficHz, 2, r.talk(toGroup(1), 1)...)
	r.wait(10 * time.Second)
	r.grant(2, false)
	r.expect("call 1>9 60-510 group", "call 1>9 0-990 group on 382262500/2", "call 2>9 11020-11050 group unheard on 382262500/2")
}

func TestTheUsersPlanComesFirst(t *testing.T) {
	r := newRig(t, profile.PDT())
	r.SetChannelPlan(planAt(otherHz))
	r.grant(1, false)
	r.Flush()
	r.SetChannelPlan(func(uint16) (int64, bool) { return 0, false })
	r.grant(1, false)
	r.expect("call 1>9 0-30 group unheard on 382512500/2", "call 1>9 60-90 group unheard on 382262500/2")
}

func TestTrafficOutsideTheRecording(t *testing.T) {
	r := newRig(t, profile.PDT())
	r.grant(1, false)
	for range 3 {
		r.wait(4940 * time.Millisecond)
		r.grant(1, true)
	}
	r.grant(2, false)
	r.wait(3940 * time.Millisecond)
	r.grant(2, false)
	r.expect(
		"call 1>9 0-15030 group unheard on 382262500/2",
		"call 2>9 15060-15090 group unheard on 382262500/2",
		"call 2>9 19060-19090 group unheard on 382262500/2",
	)
}

func TestVoiceBeforeItsGrant(t *testing.T) {
	for _, p := range []*profile.Profile{profile.DMR(), profile.PDT()} {
		r := newRig(t, p)
		talk := r.talk(toGroup(2), 2)
		r.send(trafficHz, 2, talk[1:7]...)
		r.grant(1, true)
		r.send(trafficHz, 2, talk[7:]...)
		r.grant(1, true)
		r.send(trafficHz, 2, r.talk(toGroup(1), 1)...)
		r.expect("call 2>9 0-1350 group late on 382262500/2 [2 1]")
	}
}

func TestIndividualCallHasBothTalkers(t *testing.T) {
	r, out, back := newRig(t, profile.PDT()), pdu.Parties{Src: 1, Dst: 2}, pdu.Parties{Src: 2, Dst: 1}
	r.send(controlHz, 1, must(r.Control(pdu.PVGrant, &pdu.Grant{Channel: trafficChannel, Slot: 2, Emergency: true, Parties: out})))
	r.send(trafficHz, 2, slices.Concat(r.talk(pdu.Voice{Parties: back}, 1), r.talk(pdu.Voice{Parties: out}, 1))...)
	r.clear(back)
	r.send(trafficHz, 2, r.talk(toGroup(5), 1)...)
	r.expect("call 1>2 0-1050 emergency on 382262500/2 [2 1]", "call 5>9 1080-1530 group")
}

func TestGrantWithItsOwnFrequency(t *testing.T) {
	r := newRig(t, profile.DMR())
	g := &pdu.Grant{Channel: numbering.AbsoluteChannel, Slot: 2, Parties: toGroup(1).Parties}
	r.send(controlHz, 1, must(r.MultiBlock(pdu.BTVGrant, g, pdu.Frequencies{Channel: trafficChannel, DownlinkHz: otherHz}))...)
	r.wait(10 * time.Second)
	r.grant(2, false)
	r.expect("call 1>9 60-90 group broadcast unheard on 382512500/2", "call 2>9 10120-10150 group unheard on 382512500/2")
}

func TestAnotherSitesTrafficIsNotTaken(t *testing.T) {
	r := newRig(t, profile.DMR())
	r.beacon(controlHz, 0x8407)
	r.beacon(otherHz, 0x840B)
	r.grant(1, false)
	r.send(otherHz, 2, r.talk(toGroup(1), 1)...)
	r.expect("site 8407 colour 1", "site 840B colour 1", "call 1>9 180-630 group", "call 1>9 120-150 group unheard on 382087500/2")
}

func TestALeftoverClearSparesTheNextCall(t *testing.T) {
	r := newRig(t, profile.PDT())
	r.grant(1, false)
	r.clear(pdu.Parties{Dst: 8, Group: true})
	r.clear(pdu.Parties{Dst: r.Gateway("ALLMSI")})
	r.send(trafficHz, 2, r.talk(toGroup(1), 1)...)
	r.expect("call 1>9 0-630 group on 382262500/2")
}

// A file of bursts has one carrier, and no slot numbers.
func TestGrantAndVoiceOnOneUnnumberedSlot(t *testing.T) {
	r := newRig(t, profile.DMR())
	r.send(0, 0, must(r.Control(pdu.TVGrant, &pdu.Grant{Channel: 5, Slot: 2, Parties: toGroup(1).Parties})))
	r.send(0, 0, r.talk(toGroup(1), 1)...)
	r.expect("call 1>9 0-510 group on 0/2")
}

func TestDataCallFollowsItsPacket(t *testing.T) {
	r, parties := newRig(t, profile.PDT()), pdu.Parties{Src: 1, Dst: 2}
	r.send(controlHz, 1, must(r.Control(pdu.PDGrant, &pdu.Grant{Channel: trafficChannel, Slot: 2, Parties: parties})))
	r.send(trafficHz, 2, must(r.Packet(&pdu.PacketHeader{Parties: parties}, burst.RateOne, pdu.Whole(make([]byte, 60))))...)
	r.expect("call 1>2 0-270 data on 382262500/2")
}
