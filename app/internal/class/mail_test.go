package class

import (
	"strings"
	"testing"
	"time"

	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/beidou/sky"
)

// port is a lesson's BeiDou terminal, as a computer on its serial port has it.
type port struct {
	t      *testing.T
	lesson *Lesson
	said   string
}

func (p *port) card() (card beidou.Address) {
	p.lesson.Sky.With(func(s *sky.Sky) { card = s.Card })
	return card
}

func (p *port) poll(written string) {
	p.lesson.Sky.With(func(s *sky.Sky) {
		s.Step(time.Since(s.Start))
		s.Feed([]byte(written))
		p.said += string(s.Output())
	})
}

// send waits for the terminal's delay, by polling it.
func (p *port) send(to beidou.Address, text string) {
	line, err := beidou.Write(&beidou.Request{To: to, Confirm: true, Content: beidou.NewText(text)}, beidou.Standard)
	if err != nil {
		p.t.Fatal(err)
	}
	p.lesson.Sky.With(func(s *sky.Sky) { s.Interval = 0 })
	p.poll(line)
}

func await[S beidou.Sentence](p *port, others ...*port) (found S) {
	p.t.Helper()
	eventually(p.t, "the terminal answers", func() bool {
		for _, one := range append(others, p) {
			one.poll("")
		}
		for line, rest, whole := strings.Cut(p.said, "\n"); whole; line, rest, whole = strings.Cut(p.said, "\n") {
			p.said = rest
			if s, ok := beidou.ReadLine(line, beidou.Standard)[0].Sentence.(S); ok {
				found = s
				return true
			}
		}
		return false
	})
	return found
}

func TestBeiDouWorksBetweenLaptops(t *testing.T) {
	t.Parallel()
	config := Config{Folder: t.TempDir()}
	h := hold(t, config)
	returning := h.invitation("")
	returning.Secret = "kept"
	first, second := join(t, h.invitation("")), join(t, returning)
	a, b := &port{t: t, lesson: first.Lesson()}, &port{t: t, lesson: second.Lesson()}
	a.send(b.card(), "基站中断")
	if m := await[*beidou.Delivery](b, a); m.Text != "基站中断" || m.From != a.card() || m.Mailbox {
		t.Errorf("%+v", m)
	}
	await[*beidou.Confirmation](a)

	if err := h.Lesson().Emulation.Do(scenario.Step{Who: "dispatcher", Do: "beidou", To: "trainee", Text: "全体注意"}); err != nil {
		t.Fatal(err)
	} else if m := await[*beidou.Delivery](a); m.Text != "全体注意" || m.From != 1000010 {
		t.Errorf("%+v", m)
	}
	await[*beidou.Delivery](b)
	instructor := &port{t: t, lesson: h.Lesson()}
	if b.send(instructor.card(), "报告教员"); await[*beidou.Delivery](instructor, b).Text != "报告教员" {
		t.Error("the instructor had another text")
	}

	// A letter to a laptop that is away waits, even through a restart of the host.
	_ = second.Close()
	eventually(t, "the seat is empty", func() bool { return !h.seatStatus(second.number()).Here })
	if a.send(b.card(), "回来再看"); await[*beidou.Acknowledgement](a).Subject != beidou.OfUndelivered {
		t.Error("the sender was not told that it waits")
	}
	_ = h.Close()
	eventually(t, "the laptop notices", func() bool { return first.Attendance().Trouble != nil })
	if a.send(b.card(), "没有主机"); await[*beidou.Feedback](a).Reason != beidou.NoLock {
		t.Error("the terminal took a message that could not go")
	}
	_, config.Port, _ = ParseAddress(returning.Address)
	hold(t, config)
	if m := await[*beidou.Delivery](&port{t: t, lesson: join(t, returning).Lesson()}); m.Text != "回来再看" || !m.Mailbox {
		t.Errorf("%+v", m)
	}
}
