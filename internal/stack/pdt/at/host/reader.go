package host

import (
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"

	"pdtdesk/internal/stack/coding/gbk"
	"pdtdesk/internal/stack/pdt/at"
)

// reader parts what comes into lines, and into the data of messages.
type reader struct {
	lines   at.Lines
	heardAt time.Duration
	arrival *arrival
	// echoOf is the text that a radio which echoes is about to give back.
	echoOf string
}

var (
	resultSyntax = regexp.MustCompile(`^(OK|ERROR|BUSY|NO CARRIER|NO DIAL ?TONE|NO ANSWER|CONNECT\b.*|\+CM[ERS][ _]?ERROR\b *[:=]?[ _]*(\d*).*)$`)
	// The standard prints a colon, an equals sign or a blank after a name.
	replySyntax  = regexp.MustCompile(`^\+ ?([A-Z]+) *[:=]?[ _]*`)
	statusSyntax = regexp.MustCompile(`^(\d{1,3}) *,`)
)

// Feed takes what has come up the cable.
func (r *Radio) Feed(data []byte) {
	for _, b := range data {
		if r.heardAt = r.now; r.lines.Completes(b) || r.arrival != nil && r.takeArrival(b) {
			continue
		}
		if b == at.CtrlZ {
			r.echoOf = ""
		}
		if line, ended, overlong := r.lines.Add(b); ended && !overlong && strings.TrimSpace(line) != "" {
			r.hearLine(line)
		}
	}
}

func (r *Radio) hearLine(line string) {
	routine := !r.found && r.status.Sweeps > 0 || len(r.sent) > 0 && r.sent[0].routine
	note := func(routine bool) { r.log(readable(line), false, routine) }
	text := strings.TrimSpace(strings.TrimPrefix(line, "> "))
	clean := strings.TrimSpace(at.Upper(at.AfterNoise(text)))
	switch result := resultSyntax.FindStringSubmatch(clean); {
	case r.echoOf != "" && text == strings.TrimSpace(r.echoOf):
		note(false)
		r.echoOf = ""
	case strings.HasPrefix(clean, "AT") && (len(r.sent) == 0 || !r.awaiting("AT+CGM") || compact(clean) == compact(r.sent[0].line)):
		if note(routine); r.awaiting("AT+CMGS") && compact(clean) == compact(r.sent[0].line) {
			r.echoOf = r.sent[0].data
		}
	case r.awaiting("AT+CTSTR?") && statusSyntax.MatchString(text):
		note(routine)
		r.hearStatusText(text)
	case result != nil:
		note(routine)
		if code, err := strconv.Atoi(result[2]); err == nil {
			clean = at.Error(code).Error()
		}
		r.hearResult(strings.Replace(clean, "DIALTONE", "DIAL TONE", 1))
	default:
		name, rest := splitReply(text)
		note(routine && polled[name] != nil)
		r.hearReply(name, rest)
	}
}

// splitReply finds a reply's name, behind any noise. A line with none is all rest.
func splitReply(line string) (name, rest string) {
	for from := 0; ; from++ {
		skip := strings.IndexByte(line[from:], '+')
		if from += skip; skip < 0 {
			return "", line
		}
		if found := replySyntax.FindStringSubmatch(at.Upper(line[from:])); found != nil && (from == 0 || at.AfterNoise(line[:from]) != line[:from]) {
			return found[1], line[from+len(found[0]):]
		}
	}
}

func (r *Radio) hearReply(name, rest string) {
	if name == "" && r.awaiting("AT+CGM") {
		name = strings.Trim(compact(r.sent[0].line)[len("AT+"):], "?")
	}
	args := at.SplitArgs(rest)
	switch name {
	case "CGMI":
		r.status.Maker = identity(rest)
	case "CGMM":
		r.status.Model = identity(rest)
	case "CGMR":
		r.status.Firmware = identity(rest)
	case "CMGS":
		r.hearOutcome(args)
	case "CTSDSR":
		r.beginArrival(args)
	case "BEROUT":
		r.hearBER(args)
	default:
		if read := polled[name]; read != nil {
			read(r, args, rest)
		} else if instance := args.Number(0, -1); instance >= 0 && instance <= 255 {
			r.hearCall(name, instance, args)
		}
	}
}

func identity(data string) string { return strings.Trim(readable(data), " \"") }

// readable shows a line's text, and its control characters by name.
func readable(data string) string {
	text, _ := gbk.Decode(data)
	var shown strings.Builder
	for _, r := range text {
		switch name := map[rune]string{'\r': "<CR>", '\n': "<LF>", at.CtrlZ: "<CtrlZ>", at.Escape: "<ESC>"}[r]; {
		case name != "":
			shown.WriteString(name)
		case unicode.IsControl(r):
			shown.WriteRune(unicode.ReplacementChar)
		default:
			shown.WriteRune(r)
		}
	}
	return shown.String()
}
