// Package class runs a class over a LAN. The host steps the network, and each trainee's radio runs on
// their own laptop, which exchanges bursts with the host. Two hosts can link their exchanges.
package class

import (
	"crypto/rand"
	"errors"
	"fmt"
	"math/big"
	"net"
	"strconv"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/width"

	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/class/record"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/exchange"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/numbering"
)

const (
	// Port is the usual one.
	Port = 4310
	// MaxName is the most characters of a trainee's name.
	MaxName = 40

	codeDigits = 8
	// A laptop's notes are small, and the host's hold a whole scenario.
	maxLaptopNote, maxHostNote = 4 << 10, 16 << 20
	// silenceTime ends a connection on which nothing comes, and redialEvery paces the tries to make it again.
	silenceTime, redialEvery = 4 * time.Second, time.Second
)

// ErrClass means that a class cannot be held or joined as asked.
var ErrClass = errors.New("class refused")

// Lesson is one run of a class's network, as this laptop takes part in it. It never changes.
type Lesson struct {
	Emulation *workstation.Emulation
	// Sky is this laptop's BeiDou terminal.
	Sky *cable.Sky
	// Radio is the one that the user holds, and Console the terminal that they staff. Either may be empty.
	Radio, Console string
	// Guest is set on a trainee's laptop.
	Guest bool
}

// note is every message but the slots'. It has one of its parts.
type note struct {
	// From a laptop.
	Hello     *hello        `json:",omitempty"`
	State     *mobile.State `json:",omitempty"`
	Collected int64         `json:",omitempty"`
	AskPass   bool          `json:",omitempty"`

	// From a host.
	Welcome *welcome          `json:",omitempty"`
	Tasks   *Tasks            `json:",omitempty"`
	Names   map[string]string `json:",omitempty"`
	Fate    *sim.Fate         `json:",omitempty"`
	Peer    *int              `json:",omitempty"`
	Pass    *pass             `json:",omitempty"`

	// Between hosts.
	Link   *linkHello       `json:",omitempty"`
	Signal *exchange.Signal `json:",omitempty"`
	// Recall sends away a visitor whom its home has removed.
	Recall numbering.Address `json:",omitempty"`

	// From anyone.
	Letter  *letter  `json:",omitempty"`
	Receipt *receipt `json:",omitempty"`
	Goodbye Parting  `json:",omitempty"`
}

type hello struct {
	// Ticket is the laptop's secret for this class.
	Ticket       []byte
	Name, Number string
	// Rejoining asks for the ticket's seat, and no other.
	Rejoining bool
}

type welcome struct {
	// Run changes whenever the network starts again.
	Run      uint64
	Briefing *scenario.Scenario
	// Provision is nil for a visitor, who brings its own.
	Provision *sim.Provision
	Name      string
}

// visit says who a visitor is. Its home has signed that.
type visit struct {
	Address numbering.Address
	Alias   string
	Card    int
}

// pass lets a trainee into the linked host as a visitor.
type pass struct {
	// Host is empty where both hosts are on one computer.
	Host        string
	Port        int
	Claim, Code string
}

// Tasks is a drill as one trainee sees it. It never changes.
type Tasks struct {
	Begun bool
	// Shown holds the rules, and the tasks that have come up.
	Shown []ShownTask
	// Over counts the tasks that are, of Count. Neither counts the rules.
	Over, Count, Points, Most int
}

// ShownTask is one that a trainee may see.
type ShownTask struct {
	record.Task
	Outcome sim.Outcome
	// SecondsLeft and AttemptsLeft are zero for no limit.
	SecondsLeft, AttemptsLeft int
	Errors                    int
}

// Current returns the task to do now, or nil.
func (t *Tasks) Current() *ShownTask {
	for i := range t.Shown {
		if t.Shown[i].Outcome == sim.Current {
			return &t.Shown[i]
		}
	}
	return nil
}

func newCode() string {
	n, _ := rand.Int(rand.Reader, new(big.Int).Exp(big.NewInt(10), big.NewInt(codeDigits), nil)) // the system's reader never fails
	return fmt.Sprintf("%0*d", codeDigits, n)
}

// plain undoes what an input method or a careful reader adds to digits.
func plain(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r == '-' {
			return -1
		}
		return r
	}, width.Fold.String(text))
}

// Spaced writes a code as it is read out.
func Spaced(code string) string { return code[:len(code)/2] + " " + code[len(code)/2:] }

// ParseAddress reads HOST:PORT as a user types it. The port may be left out.
func ParseAddress(text string) (host string, port int, err error) {
	address := strings.ReplaceAll(strings.TrimSpace(width.Fold.String(text)), "。", ".")
	host, digits, err := net.SplitHostPort(address)
	if err != nil {
		host, digits = strings.Trim(address, "[]"), strconv.Itoa(Port)
	}
	number, err := strconv.ParseUint(digits, 10, 16)
	if err != nil || address == "" || strings.ContainsAny(host, " /") {
		return "", 0, fault.New(ErrClass, "%.60q is not an address such as 192.168.1.20:4310", text)
	}
	return host, int(number), nil
}

func joinAddress(host string, port int) string { return net.JoinHostPort(host, strconv.Itoa(port)) }
