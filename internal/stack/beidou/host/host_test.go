package host

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"pdtdesk/internal/reference"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/beidou/sky"
	"pdtdesk/internal/stack/coding/seeded"
)

const tick = 20 * time.Millisecond

// line joins a host to the emulated terminal. At a wrong rate each hears only noise.
type line struct {
	*Terminal
	sky  *sky.Sky
	rate int
	// spoil may change what the terminal says.
	spoil   func([]byte) []byte
	written string
	heard   []beidou.Sentence
	reached []sky.Event
}

func newLine(config Config, terminal sky.Config, rate int) *line {
	l := &line{rate: rate, spoil: func(data []byte) []byte { return data }}
	config.Hear, terminal.Tell = func(s beidou.Sentence) { l.heard = append(l.heard, s) }, func(e sky.Event) { l.reached = append(l.reached, e) }
	terminal.Start, terminal.Delay = time.Date(2026, 3, 1, 4, 0, 0, 0, time.UTC), time.Second
	l.Terminal, l.sky = New(config), sky.New(terminal)
	l.Plug()
	return l
}

func (l *line) pass(d time.Duration) {
	carry := func(data []byte) []byte {
		for i := 0; i < len(data) && l.Rate() != l.rate; i++ {
			data[i] = data[i]*37 + 11
		}
		return data
	}
	for range d / tick {
		l.Step(l.now + tick)
		out := l.Output()
		l.written += string(out)
		l.sky.Step(l.now)
		l.sky.Feed(carry(out))
		l.Feed(l.spoil(carry(l.sky.Output())))
	}
}

func (l *line) send(t interface{ Fatal(...any) }, s beidou.Sentence) *beidou.Feedback {
	var outcomes []Outcome
	if err := l.Send(s, func(o Outcome) { outcomes = append(outcomes, o) }); err != nil {
		t.Fatal(err)
	}
	for i := 0; i < 1000 && outcomes == nil; i++ {
		l.pass(tick)
	}
	if len(outcomes) != 1 {
		t.Fatal("the outcomes are", outcomes)
	}
	return outcomes[0].Feedback
}

func text(to beidou.Address, text string) *beidou.Request {
	return &beidou.Request{To: to, Confirm: true, Content: beidou.NewText(text)}
}

func TestEachDialectIsFoundAtEachRateWithoutSending(t *testing.T) {
	for _, dialect := range beidou.Dialects {
		for _, rate := range beidou.Rates {
			l := newLine(Config{}, sky.Config{Dialect: dialect, Interval: time.Minute, NMEA: rate == 9600}, rate)
			l.pass(10 * time.Second)
			if s := l.Status(); s.Link != Ready || s.Rate != rate || s.Dialect != dialect || !s.Emulated || s.Beams == nil || s.BadChecksum+s.Torn > 1 {
				t.Fatalf("%s at %d: %+v", dialect, rate, s)
			} else if dialect != beidou.Standard && (s.Own != sky.Own || s.Card.Interval != time.Minute) {
				t.Errorf("%s: the card is %+v", dialect, s.Card)
			}
			l.pass(time.Minute)
			for sentence := range strings.Lines(l.written) {
				if name := sentence[1:6]; !slices.Contains([]string{"PPDTQ", "CCPWS", "CCICR", "CCICA", "CCRMO"}, name) {
					t.Fatalf("the search wrote %s", sentence)
				}
			}
			if feedback := l.send(t, text(sky.Echo, "请求支援, $1*")); feedback.Reason != "" {
				t.Fatalf("%s: %+v", dialect, feedback)
			}
			l.pass(3 * time.Second)
			if echo, ok := l.heard[len(l.heard)-1].(*beidou.Delivery); !ok || echo.From != sky.Echo || echo.Text != "请求支援, $1*" {
				t.Errorf("%s: heard %+v", dialect, l.heard)
			}
		}
	}
}

// The terminal here is no more than the public samples, so nothing of the project's answers the host.
func TestRealModulesAreKnownByTheirOwnSentences(t *testing.T) {
	samples := reference.Table(t, "vectors/beidou.tsv")
	sample := func(start string) string {
		return samples[slices.IndexFunc(samples, func(row map[string]string) bool { return strings.HasPrefix(row["sentence"], start) })]["sentence"] + "\r\n"
	}
	for _, c := range []struct {
		dialect                       beidou.Dialect
		query, card, request, refusal string
		own                           beidou.Address
		wait                          time.Duration
	}{
		{beidou.Module, "$CCICR", "$BDICP", "$CCTCQ,1000002,2,2,3,A43132D2BBB6FE,0*", "$BDFKI,032816", 1000001, 7 * time.Second},
		{beidou.BD2, "$CCICA", "$BDICI,01", "$CCTXA,1000002,1,2,A43132D2BBB6FE*", "$BDFKI,TXA,N", 100001, 58 * time.Second},
	} {
		host := New(Config{})
		host.Plug()
		for now := tick; now < time.Second; now += tick {
			if host.Step(now); strings.Contains(string(host.Output()), sample(c.query)) {
				host.Feed([]byte(sample(c.card)))
			}
		}
		if s := host.Status(); s.Link != Ready || s.Dialect != c.dialect || s.Own != c.own || s.Emulated {
			t.Fatalf("%+v", s)
		}
		var feedback *beidou.Feedback
		err := host.Send(text(1000002, "12一二"), func(o Outcome) { feedback = o.Feedback })
		if out := string(host.Output()); err != nil || !strings.HasPrefix(out, c.request) {
			t.Errorf("%q, %v", out, err)
		}
		if host.Feed([]byte(sample(c.refusal))); feedback == nil || feedback.Reason != beidou.TooSoon || feedback.Wait != c.wait {
			t.Errorf("%s: %+v", c.dialect, feedback)
		}
	}
}

func TestTheUserCanOverrideTheRateAndTheDialect(t *testing.T) {
	l := newLine(Config{Dialect: beidou.BD2}, sky.Config{}, 19200)
	if l.pass(5 * time.Second); l.Status().Dialect != beidou.BD2 || l.send(t, text(7, "好")).Reason != "" || !strings.Contains(l.written, "$CCTXA") {
		t.Errorf("%+v", l.Status())
	}
	l = newLine(Config{Rate: 9600}, sky.Config{}, 19200)
	if l.pass(20 * time.Second); l.Status().Link != Searching || l.Status().Sweeps == 0 || l.Rate() != 9600 || !errors.Is(l.Send(text(7, "好"), nil), ErrBusy) {
		t.Errorf("%+v", l.Status())
	}
}

// Only modules have codes for the card and its rights.
func TestEachFailureGivesItsReason(t *testing.T) {
	for fault, want := range map[sky.Fault]beidou.Reason{
		sky.Suppressed: beidou.Suppressed, sky.Silenced: beidou.Silenced, sky.NoLock: beidou.NoLock, sky.NoCard: beidou.NoCard, sky.NoPermission: beidou.NoPermission, sky.Loss: "",
	} {
		l := newLine(Config{}, sky.Config{Dialect: map[sky.Fault]beidou.Dialect{sky.NoCard: beidou.Module, sky.NoPermission: beidou.Module}[fault]}, 115200)
		l.pass(time.Second)
		l.sky.Fault = fault
		if got := l.send(t, text(7, "好")); got.Reason != want {
			t.Errorf("%s gives %+v", fault, got)
		}
		if l.pass(5 * time.Second); len(l.reached) != 0 {
			t.Errorf("with %s, %+v arrived", fault, l.reached)
		}
	}
	l := newLine(Config{}, sky.Config{Interval: time.Minute}, 115200)
	l.pass(time.Second)
	l.sky.Fault = sky.NoPosition
	if got := l.send(t, &beidou.ReportRequest{To: 7, Rate: 1}); got.Reason != beidou.NoPosition {
		t.Errorf("%+v", got)
	}
	l.sky.Fault = sky.NoFeedback
	if got := l.send(t, text(7, "好")); got != nil || len(l.reached) != 1 {
		t.Errorf("%+v; %+v", got, l.reached)
	}
	l.sky.Fault = ""
	if got := l.send(t, text(7, "好")); got.Reason != beidou.TooSoon || got.Wait != 50*time.Second {
		t.Errorf("%+v", got)
	}
}

func TestAnUnplugLeavesARequestUnknownAndASilentTerminalIsSoughtAgain(t *testing.T) {
	l := newLine(Config{}, sky.Config{}, 115200)
	l.pass(time.Second)
	outcome := Outcome{&beidou.Feedback{}}
	if err := l.Send(text(7, "好"), func(o Outcome) { outcome = o }); err != nil || !errors.Is(l.Send(text(7, "好"), nil), ErrBusy) {
		t.Fatal(err)
	}
	if l.Unplug(); outcome.Feedback != nil || l.Output() != nil {
		t.Errorf("%+v", outcome)
	}
	l.Plug()
	l.pass(time.Second)
	l.rate = 9600
	if l.pass(30 * time.Second); l.Status().Link != Ready || l.Rate() != 9600 {
		t.Errorf("%+v", l.Status())
	}
}

func TestAReceiverIsOnlyListenedToAndItsFixGrowsOld(t *testing.T) {
	l := newLine(Config{Listening: true}, sky.Config{NMEA: true}, 4800)
	if l.pass(15 * time.Second); l.written != "" || l.Status().Fix == nil || *l.Status().Fix.Position != sky.Place {
		t.Fatalf("%q, %+v", l.written, l.Status())
	}
	l.sky.Fault = sky.NoPosition
	if l.pass(12 * time.Second); l.Status().Fix != nil {
		t.Error("the fix has stayed")
	}
}

func TestJunkBetweenSentencesIsCountedAndLosesNoMessage(t *testing.T) {
	junk := []string{"$BDTCI,1,2*00\r\n", "$BDTCI,1000", "$BDXYZ,1*40\r\n", "\x00\xFF\xFE\r\n", strings.Repeat("x", 3*beidou.MaxLine)}
	seeded.Check(t, func(t *rapid.T) {
		l := newLine(Config{}, sky.Config{Dialect: rapid.SampledFrom(beidou.Dialects).Draw(t, "dialect")}, 115200)
		l.pass(time.Second)
		var want, got []string
		l.spoil = func(data []byte) []byte {
			if len(data) == 0 {
				return nil
			}
			return append([]byte(rapid.SampledFrom(junk).Draw(t, "junk")), data...)
		}
		for i := range 3 {
			want = append(want, fmt.Sprint("第", i, "条"))
			l.sky.Write(sky.Boat, beidou.NewText(want[i]))
			l.pass(1200 * time.Millisecond)
		}
		for _, s := range l.heard {
			got = append(got, s.(*beidou.Delivery).Text)
		}
		if c := l.Status().Counts; !slices.Equal(got, want) || c.BadChecksum+c.Torn+c.Unknown < 3 {
			t.Fatalf("%q; %+v", got, c)
		}
	})
}

func FuzzBothEnds(f *testing.F) {
	f.Add([]byte("$BDFKI,085051,TCQ,Y,0,0*78\r\n$CCTXA,0100002,1,2,A43132335F414243BABAD7D6*7D\r\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		l := newLine(Config{}, sky.Config{}, 115200)
		l.pass(time.Second)
		l.Feed(data)
		l.sky.Feed(data)
		if l.pass(3 * time.Second); l.Status().Link != Ready {
			t.Errorf("%+v", l.Status())
		}
	})
}
