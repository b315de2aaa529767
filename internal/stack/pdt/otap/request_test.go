package otap

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"pdtdesk/internal/stack/pdt/numbering"
)

// pushAndRead takes a plug to a radio and back, as bytes, and counts the messages each way.
func pushAndRead(t rapid.TB, p *Plug) (sent, received int) {
	s := programmed()
	send := func(m *Message) []*Message {
		data, err := m.Encode()
		if err != nil {
			t.Fatal(err)
		}
		return s.Handle(data, 0).Replies
	}
	requests, err := Requests(p, Parts(), time.Date(2026, 1, 2, 3, 4, 5, 0, time.UTC), false)
	if err != nil {
		t.Fatal(err)
	}
	for _, m := range requests {
		if r := send(m)[0]; r.Result != Done || r.Hash != m.Version() {
			t.Fatalf("%+v", r)
		}
	}
	var entries []Entry
	parts := send(ReadAll(Parts()))
	for i, report := range parts {
		data, _ := report.Encode()
		m, err := Decode(data)
		if err != nil || int(m.Part) != i+1 || int(m.Parts) != len(parts) {
			t.Fatalf("report %d is %d of %d: %v", i+1, m.Part, m.Parts, err)
		}
		entries = append(entries, m.Entries...)
	}
	held, err := Assemble(Parts(), entries)
	if part, differs := held.Differs(p, Parts()); err != nil || differs {
		t.Fatalf("%v differ: %v", part, err)
	}
	if _, err := Assemble(Parts(), entries[:len(entries)-1]); err == nil && len(p.Statuses) > 0 {
		t.Fatal("a missing entry went unnoticed")
	}
	return len(requests), len(parts)
}

func TestAnyPlugIsReadBackAsItWasPushed(t *testing.T) {
	text := rapid.StringMatching(`[a-z抢险组é😀"\\]{1,20}`)
	rapid.Check(t, func(t *rapid.T) {
		p := Plug{Emergency: EmergencyKey{Current: true}, Channels: rapid.SliceOf(rapid.Map(rapid.IntRange(1, 4095), func(n int) numbering.Channel { return numbering.Channel(n) })).Draw(t, "channels")}
		for i, alias := range rapid.SliceOfN(text, 0, 60).Draw(t, "texts") {
			a := Attributes{Encrypted: rapid.Bool().Draw(t, "encrypted"), Priority: rapid.Uint8Max(3).Draw(t, "priority")}
			p.Individuals = append(p.Individuals, Contact{Address: numbering.Address(i + 1), Alias: alias, Attributes: a})
			p.Lines = append(p.Lines, Contact{Digits: fmt.Sprint(i * i * i), Attributes: a})
			a.Role = Role(rapid.IntRange(1, 3).Draw(t, "role"))
			p.Groups = append(p.Groups, Contact{Address: numbering.Address(i + 1), Alias: alias, Attributes: a})
			p.Texts, p.Statuses = append(p.Texts, Text{uint8(i), alias}), append(p.Statuses, Text{uint8(FirstStatus + i), alias})
		}
		pushAndRead(t, &p)
	})
}

func TestTheFullestRadioTakesSeveralRequestsAndReports(t *testing.T) {
	p := Plug{Emergency: EmergencyKey{Current: true}}
	for i := range MaxContacts {
		p.Individuals = append(p.Individuals, Contact{Address: numbering.Address(i + 1), Alias: strings.Repeat("😀", MaxName)})
		p.Channels = append(p.Channels, numbering.Channel(i+1))
	}
	for code := FirstStatus; code <= LastStatus; code++ {
		p.Statuses = append(p.Statuses, Text{uint8(code), strings.Repeat("😀", MaxText)})
	}
	if sent, received := pushAndRead(t, &p); sent < 40 || received < 40 {
		t.Errorf("%d requests and %d reports", sent, received)
	}
}

func FuzzHandle(f *testing.F) {
	f.Add(request(everyParameter...))
	f.Add(wire("010", "03 C8 04 0001 0FFF CB FF"))
	f.Add(wire("011", "01 01 01 CA 00 4002 119F 00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		s := programmed()
		o := s.Handle(data, 0)
		if (o.Response == nil || o.Response.Result != Done) && !reflect.DeepEqual(s.Plug, fromEveryParameter) {
			t.Fatal("written without a good request")
		}
		for _, reply := range o.Replies {
			encoded, err := reply.Encode()
			if _, again := Decode(encoded); err != nil || again != nil {
				t.Fatalf("%+v: %v, %v", reply, err, again)
			}
		}
	})
}
