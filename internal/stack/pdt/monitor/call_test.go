package monitor

import (
	"slices"
	"testing"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
)

// toGroup is a talker in group 9.
func toGroup(src numbering.Address) pdu.Voice {
	return pdu.Voice{Parties: pdu.Parties{Src: src, Dst: 9, Group: true}}
}

// hang repeats a transmission's terminator, as a base station does.
func hang(talk []burst.Burst, frames int) []burst.Burst {
	return append(talk, slices.Repeat(talk[len(talk)-1:], frames)...)
}

func TestCallsWithoutAGrant(t *testing.T) {
	r := newRig(t, profile.DMR())
	one, two := r.talk(toGroup(1), 2), r.talk(toGroup(2), 2)
	urgent := toGroup(1)
	urgent.CallOptions = pdu.CallOptions{Emergency: true, Encrypted: true, Broadcast: true}
	privacy := must(r.Opaque(burst.PrivacyHeader, []byte{0x21, 0x10}))
	vendorEnd := must(r.FullLC(burst.Terminator, &pdu.DataEnd{}))
	for name, c := range map[string]struct {
		bursts []burst.Burst
		want   []string
	}{
		"whole":                  {one, []string{"call 1>9 0-810 group"}},
		"repeated header":        {slices.Concat(one[:1], one[:1], one), []string{"call 1>9 0-930 group"}},
		"late entry":             {one[3:], []string{"call 1>9 0-630 group late"}},
		"named only at its end":  {slices.Concat(one[1:3], one[13:]), []string{"call 1>9 0-150 group late"}},
		"no terminator":          {one[:13], []string{"call 1>9 0-750 group"}},
		"hang time alone":        {hang(one[13:], 5), nil},
		"hang time, then answer": {slices.Concat(hang(one, 10), two), []string{"call 1>9 0-810 group", "call 2>9 1440-2250 group"}},
		"unannounced change":     {slices.Concat(one[:13], two[1:]), []string{"call 1>9 0-780 group", "call 2>9 780-1530 group late"}},
		"another terminator":     {slices.Concat(one[:13], []burst.Burst{vendorEnd}, one), []string{"call 1>9 0-810 group", "call 1>9 840-1650 group"}},
		"options":                {r.talk(urgent, 1), []string{"call 1>9 0-450 group emergency encrypted broadcast"}},
		"privacy header":         {slices.Insert(slices.Clone(one), 1, privacy), []string{"call 1>9 0-870 group encrypted"}},
		"null caller":            {r.talk(toGroup(0), 1), nil},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, profile.DMR())
			r.send(trafficHz, 1, c.bursts...)
			r.expect(c.want...)
		})
	}
}

func TestAFadeSplitsACallOnlyWhenItIsLong(t *testing.T) {
	r := newRig(t, profile.DMR())
	talk := r.talk(toGroup(1), 1)
	r.send(trafficHz, 1, talk[:7]...)
	r.wait(1800 * time.Millisecond)
	r.send(trafficHz, 1, talk[1:7]...)
	if live := r.Calls(nil); len(live) != 1 || len(eventsOf[*Call](r)) != 0 {
		t.Errorf("in progress: %v", live)
	}
	r.wait(3 * time.Second)
	if len(eventsOf[*Call](r)) != 1 {
		t.Error("the call outlives its silence")
	}
	r.send(trafficHz, 1, talk[1:]...)
	r.expect("call 1>9 0-2550 group", "call 1>9 5580-5970 group late")
}

func TestSlotsKeepTheirCallsApart(t *testing.T) {
	r := newRig(t, profile.DMR())
	other := r.talk(pdu.Voice{Parties: pdu.Parties{Src: 3, Dst: 4}}, 2)
	for i, b := range r.talk(toGroup(1), 2)[1:] {
		r.hear(trafficHz, 1, r.air(b))
		r.wait(burst.SlotTime)
		r.hear(trafficHz, 2, r.air(other[i+1]))
		r.wait(burst.SlotTime)
	}
	r.expect("call 1>9 0-750 group late", "call 3>4 30-780 late")
}

func TestAliasAndPositionBelongToTheTalker(t *testing.T) {
	r := newRig(t, profile.DMR())
	extras := []pdu.LinkControl{&pdu.TalkerPosition{Lat: 39.9042, Lon: -116.4074}, &pdu.TalkerPosition{}}
	for _, part := range must(content.AliasParts(content.AliasUTF16, "朝阳消防救援一中队指挥员")) {
		extras = append(extras, part)
	}
	r.send(trafficHz, 1, r.talk(toGroup(1), 12, extras...)...)
	r.send(trafficHz, 1, r.talk(toGroup(2), 1)...)
	r.expect("position 1 39.9042 -116.4074", "call 1>9 0-4410 group 朝阳消防救援一中队指挥员", "call 2>9 4440-4890 group")
}
