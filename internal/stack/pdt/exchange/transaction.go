package exchange

import (
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/site"
)

// reply tells whoever asked for something how it stands.
type reply func(pdu.Reason)

// transaction is a radio's request. The radio repeats it until it hears a final answer, so the
// last answer is kept, and nothing is done twice.
type transaction struct {
	user    *user
	request pdu.Request
	cell    *cell
	// circuit is set where the request came on a traffic channel.
	circuit    *site.Circuit
	latest     pdu.Reason
	answeredAt time.Duration
	// call is the one that the request started.
	call *call
}

func (t *transaction) answer(reason pdu.Reason) {
	if t.latest, t.answeredAt = reason, t.user.x.now; t.circuit != nil {
		t.circuit.Signal(site.Acknowledge(pdu.PAckD, &t.request, reason))
	} else {
		t.cell.link.Send(site.Answer(&t.request, reason))
	}
}

// slot is where the radio's present request on this track is kept.
func (t *transaction) slot() **transaction { return &t.user.transactions[service.TrackOf(&t.request)] }

func (t *transaction) replaced() bool { return *t.slot() != t }

// reply answers, unless the radio has gone on to another request.
func (t *transaction) reply(reason pdu.Reason) {
	if !t.replaced() {
		t.answer(reason)
	}
}

func (t *transaction) repeats(old *transaction) bool {
	switch {
	case old == nil || old.request != t.request || old.circuit != t.circuit:
		return false
	case t.request.Service == pdu.Registration:
		// Its outcome is not kept for long: the next to ask may be another radio.
		return old.cell == t.cell && (old.latest.Interim() || t.user.x.now-old.answeredAt <= time.Second)
	default:
		return true
	}
}

// begin makes the transaction the radio's present one. It fails for a repeat, which it answers.
func (t *transaction) begin() bool {
	old := *t.slot()
	if !t.repeats(old) {
		*t.slot(), t.latest = t, pdu.Wait
		return true
	}
	old.cell = t.cell
	switch {
	case old.call != nil && old.call.phase == active:
		old.call.announceAt(t.cell)
	case old.call != nil && old.call.phase == over && old.latest.Interim():
		old.answer(pdu.Transient)
	default:
		old.answer(old.latest)
	}
	return false
}

// serve takes a request from the control channel.
func (x *Exchange) serve(t *transaction) {
	u, r := t.user, &t.request
	resumes := r.Service == pdu.Supplementary && (r.Options == service.ResumeGroup || r.Options == service.ResumeIndividual)
	switch {
	case r.Service == pdu.Registration:
		if t.begin() {
			x.register(t)
		}
	case resumes && u.cell != nil:
		x.resume(t)
	case u.cell != t.cell:
		t.answer(pdu.CallerUnregistered)
	case r.Service == pdu.Cancel:
		if x.cancel(u, r.Dst); service.Track(r.Options) < service.Tracks {
			u.transactions[r.Options] = nil
		}
		t.answer(pdu.Accepted)
	case r.Service == pdu.CallAnswer:
		t.answer(x.takeAnswer(u, r.Options == service.Accept))
	case u.Stunned:
		t.answer(pdu.Barred)
	case t.begin():
		x.start(t)
	}
}

func (x *Exchange) start(t *transaction) {
	u, r := t.user, &t.request
	parties := pdu.Parties{Src: u.address, Dst: r.Dst}
	if setup, ok := service.ReadSetup(r.Service, r.Options, parties); ok {
		if setup.Group || !service.IsGateway(r.Dst) {
			t.call = x.request(u, setup, "", t.reply)
		} else {
			t.upload(func(m *service.Message) { t.call = x.request(u, setup, m.Digits(), t.reply) })
		}
		return
	}
	switch r.Service {
	case pdu.StatusDelivery:
		status, _ := r.Status()
		parties.Group = r.Options&pdu.OptionStatusGroup != 0
		x.post(u, service.Message{Parties: parties, Status: status}, t.reply)
	case pdu.IndividualShortData, pdu.GroupShortData:
		parties.Group = r.Service == pdu.GroupShortData
		t.upload(func(m *service.Message) {
			m.Parties = parties
			x.post(u, *m, t.reply)
		})
	case pdu.Diversion:
		t.upload(func(m *service.Message) { t.reply(x.forward(u, r, m)) })
	case pdu.Supplementary:
		t.answer(u.attach(r.Options, r.Dst))
	default:
		t.answer(pdu.Unsupported)
	}
}

// upload fetches the blocks that go with the request.
func (t *transaction) upload(then func(*service.Message)) {
	r := &t.request
	ahoy := service.CSBK(pdu.CAhoy, &pdu.Ahoy{Service: r.Service, Appended: r.Appended, Parties: pdu.Parties{Src: service.Uploads, Dst: r.Src}})
	t.user.converse(&dialog{
		limit: blockTries,
		ask: func() *site.Signal {
			return &site.Signal{Bursts: []burst.Burst{ahoy}, Urgency: site.Routine, Reserve: int(r.Appended) + 2}
		},
		hear: func(answer *link.Received) bool {
			m, ok := service.ReadMessage(answer)
			if ok {
				then(&m)
			}
			return ok
		},
		moot: t.replaced,
		fail: func() {
			if t.user.cell == nil {
				*t.slot() = nil
			}
			t.reply(pdu.UploadFailed)
		},
	})
}
