package monitor

import (
	"testing"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
)

var oneToTwo = pdu.Parties{Src: 1, Dst: 2}

func TestTextInEveryFormAndRate(t *testing.T) {
	const text = "火场东侧需要增援 2 人"
	for _, rate := range []burst.DataType{burst.RateHalf, burst.RateThreeQuarters, burst.RateOne} {
		for _, confirmed := range []bool{false, true} {
			r := newRig(t, profile.PDT())
			ip := &pdu.PacketHeader{Common: pdu.Common{Confirmed: confirmed, SAP: pdu.SAPIP}, Parties: oneToTwo}
			short := &pdu.ShortHeader{Common: pdu.Common{Confirmed: confirmed}, Defined: true, Coding: content.HyteraCoding, Parties: oneToTwo}
			r.send(trafficHz, 1, must(r.Packet(ip, rate, content.StandardText(oneToTwo, text)))...)
			r.send(trafficHz, 1, must(r.Packet(ip, rate, content.MotorolaText(oneToTwo, text)))...)
			r.send(trafficHz, 1, must(r.Packet(short, rate, content.HyteraText(text)))...)
			r.expect("message 1>2 "+text, "message 1>2 "+text, "message 1>2 "+text)
		}
	}
}

func TestControlChannelMessagesAndPositions(t *testing.T) {
	r := newRig(t, profile.PDT())
	for _, c := range [][2]string{{content.GB2312, "立即撤离"}, {content.UTF16, "收到"}, {content.ISO7, "7 bits!"}, {content.ISO8, "café"}, {content.BCD, "119"}} {
		r.send(controlHz, 1, must(r.Text(pdu.CUDTHD, toGroup(1).Parties, c[0], c[1]))...)
	}
	r.send(controlHz, 1, must(r.Position(pdu.CUDTHU, oneToTwo, content.Position{Lat: -33.8688, Lon: 151.2093}, time.Time{}))...)
	r.send(controlHz, 1, must(r.DataHeader(&pdu.ShortHeader{Parties: oneToTwo, Status: 1000})))
	r.expect(
		"message 1>9 立即撤离 group", "message 1>9 收到 group", "message 1>9 7 bits! group", "message 1>9 café group",
		"message 1>9 119 group", "position 1 -33.8688 151.2093", "message 1>2 status 1000",
	)
}

func TestARelayedMessageCountsOnce(t *testing.T) {
	r := newRig(t, profile.PDT())
	options, appended := pdu.StatusBits(77, false)
	request := must(r.Control(pdu.CRand, &pdu.Request{Options: options, Appended: appended, Service: pdu.StatusDelivery, Parties: oneToTwo}))
	r.origin = burst.Mobile
	r.send(controlHz-10e6, 0, append(must(r.Text(pdu.CUDTHU, oneToTwo, content.UTF16, "收到")), request, request)...)
	r.origin = burst.Base
	r.send(controlHz, 1, must(r.Text(pdu.CUDTHD, oneToTwo, content.UTF16, "收到"))...)
	ahoy := must(r.Control(pdu.CAhoy, &pdu.Ahoy{Options: options, Appended: appended, Service: pdu.StatusDelivery, Parties: oneToTwo}))
	r.send(controlHz, 1, ahoy)
	r.wait(5 * time.Second)
	r.send(controlHz, 1, ahoy)
	r.expect("message 1>2 收到", "message 1>2 status 77", "message 1>2 status 77")
}
