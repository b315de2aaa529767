package settings

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/service"
)

// A menu shows them, so they are few and short.
const maxCanned, maxTextLength = 100, 100

// ErrList means that canned texts or statuses cannot be accepted.
var ErrList = errors.New("bad list")

var statusLine = regexp.MustCompile(`^([0-9０-９]+)[\s\x{3000}=:,;：，；、]*(.*)$`)

// Messages holds what the user sends with one click. With none, the interface has its own.
type Messages struct {
	Canned   []string `toml:"canned"`
	Statuses []Status `toml:"statuses"`
}

// Status gives a status code its text.
type Status struct {
	Code int    `toml:"code"`
	Text string `toml:"text"`
}

func eachLine(text string, take func(number int, line string) error) error {
	for i, line := range strings.Split(text, "\n") {
		if line = strings.TrimSpace(line); len([]rune(line)) > maxTextLength {
			return fault.New(ErrList, "line %d is longer than %d characters", i+1, maxTextLength)
		} else if line == "" {
			continue
		}
		if err := take(i+1, line); err != nil {
			return err
		}
	}
	return nil
}

// SetCanned takes one text from each line.
func (m *Messages) SetCanned(text string) error {
	var canned []string
	err := eachLine(text, func(_ int, line string) error {
		if canned = append(canned, line); len(canned) > maxCanned {
			return fault.New(ErrList, "there are more than %d texts", maxCanned)
		}
		return nil
	})
	if err == nil {
		m.Canned = canned
	}
	return err
}

// SetStatuses takes a code and its text from each line.
func (m *Messages) SetStatuses(text string) error {
	var statuses []Status
	err := eachLine(text, func(number int, line string) error {
		parts := statusLine.FindStringSubmatch(line)
		if parts == nil || parts[2] == "" {
			return fault.New(ErrList, "line %d needs a code and then its text", number)
		}
		switch code, err := strconv.Atoi(width.Fold.String(parts[1])); {
		case err != nil || code > service.MaxStatus:
			return fault.New(ErrList, "line %d has the code %s, and the highest is 127", number, parts[1])
		case code == service.StatusCallBack || code == service.StatusAlarm || code == service.StatusWithdrawCallBack:
			return fault.New(ErrList, "line %d has the code %d: the radio keeps 0, 1 and 31 for calling back and for alarms", number, code)
		case slices.ContainsFunc(statuses, func(s Status) bool { return s.Code == code }):
			return fault.New(ErrList, "line %d repeats the code %d", number, code)
		default:
			statuses = append(statuses, Status{code, parts[2]})
			return nil
		}
	})
	if err == nil {
		m.Statuses = statuses
	}
	return err
}

// StatusLines writes statuses as SetStatuses reads them.
func StatusLines(statuses []Status) string {
	lines := make([]string, len(statuses))
	for i, s := range statuses {
		lines[i] = fmt.Sprint(s.Code, " ", s.Text)
	}
	return strings.Join(lines, "\n")
}
