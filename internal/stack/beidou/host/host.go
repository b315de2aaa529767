// Package host is the computer's end of a BeiDou terminal's serial line. It finds the rate and the
// dialect, and hands the terminal one request at a time. No real terminal has been tried.
package host

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"time"

	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/coding/gbk"
)

const (
	// probeTime at each rate lets a terminal that only talks once a second be heard.
	probeTime = 1300 * time.Millisecond
	// settleTime after the first answer lets the others come, and show the fullest dialect.
	settleTime = 400 * time.Millisecond
	// A terminal is asked each pollEvery, and lost after lostAfter with no word.
	pollEvery, lostAfter = 5 * time.Second, 16 * time.Second
	feedbackTime         = 10 * time.Second
	// fixTime is how long a position counts as the present one.
	fixTime = 10 * time.Second
)

// ErrBusy means that no terminal answers, or that it has a request already.
var ErrBusy = errors.New("the terminal cannot take a request now")

// Config describes a terminal, and where its news goes. Each function may be nil.
type Config struct {
	// Rate and Dialect are found where they are not given. With both, the terminal need not answer at all.
	Rate    int
	Dialect beidou.Dialect
	// Listening is for a receiver of positions, which is never written to.
	Listening bool
	// Hear is given each message, report and confirmation that comes.
	Hear func(beidou.Sentence)
	Log  func(text string, sent, routine bool)
}

// Link is how the line stands.
type Link string

// The links.
const (
	Unplugged Link = "unplugged"
	Searching Link = "searching"
	Ready     Link = "ready"
)

// Status is what the terminal has told of itself. Nothing that it points to changes.
type Status struct {
	Link    Link
	Rate    int
	Dialect beidou.Dialect
	// Sweeps counts how often every rate has been tried in vain.
	Sweeps int
	// Emulated says that the terminal is this project's.
	Emulated bool

	// Own is zero, and the others nil, until they are told.
	Own          beidou.Address
	Card         *beidou.Card
	Beams        *beidou.Beams
	Subordinates []beidou.Subordinate
	Fix          *beidou.Fix
	Counts
}

// Counts are of the sentences that have come.
type Counts struct{ Good, BadChecksum, Torn, Malformed, Unknown int }

// Outcome is what came of a request. Feedback is nil where the terminal never said.
type Outcome struct{ Feedback *beidou.Feedback }

// Terminal belongs to one goroutine, which steps it.
type Terminal struct {
	config  Config
	status  Status
	now     time.Duration
	scanner beidou.Scanner
	output  []byte

	rates  []int
	probed int
	// locked is set once a sentence has been read at this rate, and dueAt is the next probe or poll.
	locked                         bool
	dueAt, heardAt, fixAt, foundAt time.Duration
	// held keeps what has come until it is known whether the terminal is a real one.
	held []beidou.Sentence

	request *request
}

type request struct {
	command  string
	deadline time.Duration
	done     func(Outcome)
}

// New returns a terminal that is not plugged in.
func New(config Config) *Terminal {
	return &Terminal{config: config, status: Status{Link: Unplugged, Rate: config.Rate}}
}

// Status returns what the terminal has told of itself.
func (t *Terminal) Status() Status { return t.status }

// Rate is that to which the port is set before the output is sent.
func (t *Terminal) Rate() int { return cmp.Or(t.status.Rate, beidou.Rates[0]) }

// Idle reports whether no request waits for its feedback.
func (t *Terminal) Idle() bool { return t.request == nil }

// Output returns what is to be sent, once.
func (t *Terminal) Output() (data []byte) {
	data, t.output = t.output, nil
	return data
}

// Plug starts the search for a terminal on a port that has opened.
func (t *Terminal) Plug() {
	first := t.Rate()
	if t.rates = []int{first}; t.config.Rate == 0 {
		t.rates = append(t.rates, slices.DeleteFunc(slices.Clone(beidou.Rates), func(rate int) bool { return rate == first })...)
	}
	t.status.Link, t.status.Rate, t.probed, t.locked, t.dueAt, t.foundAt = Searching, first, 0, false, t.now, -1
	if t.config.Rate != 0 && t.config.Dialect != "" {
		t.status.Dialect, t.foundAt = t.config.Dialect, t.now+probeTime-settleTime
	}
}

// Unplug leaves the fate of a request unknown.
func (t *Terminal) Unplug() {
	t.scanner.Flush(t.hearLine)
	old := t.status
	if !t.locked && len(t.rates) > 0 {
		old.Rate = t.rates[0]
	}
	t.status.Link, t.output = Unplugged, nil
	t.releaseHeld()
	t.conclude(nil)
	// Another terminal may be plugged in next.
	t.status, t.scanner = Status{Link: Unplugged, Rate: old.Rate, Emulated: old.Emulated, Counts: old.Counts}, beidou.Scanner{}
}

// Step moves the clock on, and sends what is due.
func (t *Terminal) Step(now time.Duration) {
	if t.now = now; t.status.Link == Unplugged {
		return
	}
	if t.scanner.Step(now, t.hearLine); now-t.fixAt > fixTime {
		t.status.Fix = nil
	}
	if t.request != nil && now > t.request.deadline {
		t.conclude(nil)
	}
	switch trusted := t.config.Rate != 0 && t.config.Dialect != ""; {
	case t.locked && now-t.heardAt > lostAfter && !trusted:
		t.Unplug()
		t.Plug()
	case t.status.Link == Searching && t.foundAt >= 0 && now-t.foundAt > settleTime:
		t.status.Link, t.status.Sweeps, t.scanner.Dialect = Ready, 0, t.status.Dialect
		t.poll()
		t.releaseHeld()
	case now < t.dueAt:
	case t.status.Link == Ready:
		t.poll()
	case t.foundAt < 0 || t.probed == 0:
		t.probe()
	}
}

var (
	beamsOn   = &beidou.BeamOutput{Beam: beidou.AllBeams, Branch: 3, Every: time.Second}
	beamNames = map[beidou.Dialect]string{beidou.Module: "PWI", beidou.BD2: "BSI"}
)

// probe asks only what sends nothing to the satellites.
func (t *Terminal) probe() {
	if t.status.Sweeps = t.probed / len(t.rates); !t.locked {
		t.status.Rate, t.scanner = t.rates[t.probed%len(t.rates)], beidou.Scanner{}
	}
	t.probed, t.dueAt = t.probed+1, t.now+probeTime
	t.routine(&beidou.WhoIsThere{}, beidou.Standard)
	for _, dialect := range beidou.Dialects {
		switch {
		case t.config.Dialect != "" && t.config.Dialect != dialect:
		case dialect == beidou.Standard:
			t.routine(beamsOn, dialect)
		default:
			t.routine(&beidou.CardQuery{}, dialect)
		}
	}
}

// poll asks for the card in the modules' way where the standard has none.
func (t *Terminal) poll() {
	dialect, beams := t.status.Dialect, *beamsOn
	t.dueAt, beams.Sentence = t.now+pollEvery, beamNames[dialect]
	if t.status.Beams == nil || dialect == beidou.Standard && t.now-t.heardAt > pollEvery/2 {
		t.routine(&beams, dialect)
	}
	if dialect == beidou.Standard {
		dialect = beidou.Module
	}
	t.routine(&beidou.CardQuery{}, dialect)
}

func (t *Terminal) routine(s beidou.Sentence, dialect beidou.Dialect) {
	if line, err := beidou.Write(s, dialect); err == nil && !t.config.Listening {
		t.write(line, true)
	}
}

func (t *Terminal) write(line string, routine bool) {
	t.output = append(t.output, line...)
	text, _ := gbk.DecodeStrictly(strings.TrimSpace(line))
	t.log(text, true, routine)
}

func (t *Terminal) log(text string, sent, routine bool) {
	if t.config.Log != nil {
		t.config.Log(text, sent, routine)
	}
}

// Send hands the terminal a request. Done is called once, unless there is an error.
func (t *Terminal) Send(s beidou.Sentence, done func(Outcome)) error {
	if t.status.Link != Ready || t.request != nil || t.config.Listening {
		return ErrBusy
	}
	// Modules have no automatic frequency. Lf1 is the one in every public sample.
	if r, ok := s.(*beidou.Request); ok && t.status.Dialect == beidou.Module && r.Frequency == 0 {
		chosen := *r
		chosen.Frequency, s = 2, &chosen
	}
	line, err := beidou.Write(s, t.status.Dialect)
	if err == nil {
		t.request = &request{beidou.NameOf(s, t.status.Dialect)[2:], t.now + feedbackTime, done}
		t.write(line, false)
	}
	return err
}

func (t *Terminal) conclude(feedback *beidou.Feedback) {
	if r := t.request; r != nil {
		t.request = nil
		r.done(Outcome{feedback})
	}
}
