package demo

import (
	"math/rand/v2"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
)

// The site's channels, from YJ/T 43.1 table A.1.
const (
	controlChannel numbering.Channel = 2191
	firstTraffic   numbering.Channel = 2203
	secondTraffic  numbering.Channel = 2207

	colour = 5
)

var system = numbering.NewSystemCode(numbering.Large, 0x412)

func address(number string) numbering.Address {
	a, _, err := numbering.Parse(number)
	return must(a, err)
}

func alias(name string) (extras []pdu.LinkControl) {
	for _, part := range must(content.AliasParts(content.AliasUTF16, name)) {
		extras = append(extras, part)
	}
	return extras
}

// script is a flood drill, as the site's downlinks carry it.
func script() map[numbering.Channel]*timetable {
	s := &schedule{
		Encoder:  link.Encoder{Codec: pdu.Codec{Profile: profile.PDT()}},
		carriers: map[numbering.Channel]*timetable{controlChannel: {}, firstTraffic: {}, secondTraffic: {}},
		random:   rand.New(rand.NewPCG(1, 1)),
	}
	command, rescue, boat, medic := address("32820201"), address("32820202"), address("32820203"), address("32820204")
	dispatcher, everyone, medical := address("328100"), address("32820901"), address("32820902")
	group := func(src, dst numbering.Address) pdu.Parties { return pdu.Parties{Src: src, Dst: dst, Group: true} }
	single := func(src, dst numbering.Address) pdu.Parties { return pdu.Parties{Src: src, Dst: dst} }
	text := func(seconds float64, parties pdu.Parties, format, text string) {
		s.signal(frameAt(seconds), must(s.Text(pdu.CUDTHD, parties, format, text))...)
	}

	for i, radio := range []numbering.Address{command, rescue, boat, medic} {
		s.signal(frameAt(0.4+0.3*float64(i)), must(s.Control(pdu.CAckD, &pdu.Ack{Reason: pdu.Registered, Parties: single(s.Gateway("REGI"), radio)})))
	}
	s.call(1.7, pdu.TVGrant, pdu.Grant{Kind: pdu.GroupGrant, Channel: firstTraffic, Slot: 1, Parties: group(command, everyone)},
		turn{command, 3.2, alias("前方指挥部")}, turn{rescue, 2.2, nil})
	text(2.6, group(dispatcher, everyone), content.GB2312, "演练：河堤出现管涌，各组立即到二号闸集结")
	s.signal(frameAt(4), must(s.Control(pdu.CAhoy, &pdu.Ahoy{Service: pdu.IndividualVoice, Parties: single(medic, boat)})))
	s.call(4.3, pdu.PVGrant, pdu.Grant{Channel: secondTraffic, Slot: 2, Parties: single(medic, boat)},
		turn{medic, 2.5, alias("医疗组")}, turn{boat, 2.2, nil}, turn{medic, 1.4, nil})
	s.signal(frameAt(7), must(s.Position(pdu.CUDTHD, single(boat, dispatcher), content.Position{Lat: 30.6586, Lon: 104.0648}, time.Time{}))...)
	text(9.5, single(rescue, command), content.UTF16, "演练：一组已到位，共十二人")
	options, appended := pdu.StatusBits(12, false)
	s.signal(frameAt(11), must(s.Control(pdu.CAhoy, &pdu.Ahoy{
		Service: pdu.StatusDelivery, Options: options, Appended: appended, Parties: single(boat, dispatcher),
	})))
	s.call(12, pdu.TVGrant, pdu.Grant{Kind: pdu.GroupGrant, Channel: firstTraffic, Slot: 2, Emergency: true, Parties: group(boat, everyone)},
		turn{boat, 3.6, append(alias("冲锋舟"), &pdu.TalkerPosition{Lat: 30.6612, Lon: 104.0703})}, turn{command, 2.5, nil})
	s.call(14.5, pdu.TVGrant, pdu.Grant{Kind: pdu.GroupGrant, Channel: firstTraffic, Slot: 1, Parties: group(medic, medical)},
		turn{medic, 4.3, alias("医疗组")})
	text(18, single(command, medic), content.GB2312, "演练：两名伤员，请派救护车到北岸")
	s.signal(frameAt(20.5), must(s.Control(pdu.CAckD, &pdu.Ack{Reason: 0x24, Parties: single(address("32820299"), rescue)})))
	s.call(21, pdu.BTVGrant, pdu.Grant{Kind: pdu.GroupGrant, Channel: secondTraffic, Slot: 1, Parties: group(dispatcher, everyone)},
		turn{dispatcher, 6.5, nil})
	text(27, group(dispatcher, everyone), content.UTF16, "演练结束，各组清点人员后返回")

	s.beacons()
	return s.carriers
}

// beacons fills what is left of the control channel.
func (s *schedule) beacons() {
	const announceEvery = 50
	access := pdu.Access{MustRegister: true, Backoff: 4}
	aloha := must(s.Control(pdu.CAloha, &pdu.Aloha{Version: 2, Networked: true, Wait: 6, Access: access, System: system}))
	neighbour := must(s.Control(pdu.CBcast, &pdu.Broadcast{
		Type: pdu.AnnounceAdjacentSite, Access: access, System: system,
		Site: pdu.AdjacentSite{System: numbering.NewSystemCode(numbering.Large, 0x413), StatusValid: true, Networked: true, Channel: 2117},
	}))
	for frame := range frames {
		if slots := &s.carriers[controlChannel][frame]; slots[0] == nil {
			slots[0] = []*burst.Burst{&aloha, &neighbour}[frame%announceEvery/(announceEvery-1)]
		}
	}
	s.keyUp(controlChannel, 0, frames)
}
