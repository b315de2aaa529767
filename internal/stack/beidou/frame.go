package beidou

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/coding/gbk"
)

const (
	// MaxLine holds 14,000 bits as hexadecimal, twice over.
	MaxLine = 8192
	// sentenceTime is how long a line may stand still before it is given up (5.3.3).
	sentenceTime = time.Second
)

// Line is one sentence as it was read, or what was wrong with it.
type Line struct {
	// Raw is in UTF-8.
	Raw string
	// Name is the address field, such as BDTCI. Dialect is empty for NMEA.
	Name    string
	Dialect Dialect
	// Sentence is nil after any error but ErrLength.
	Sentence Sentence
	Err      error
}

// Formatter returns the name without its talker, such as TCI. That of a maker's sentence stays whole.
func (l *Line) Formatter() string {
	if len(l.Name) == 5 && l.Name[0] != 'P' {
		return l.Name[2:]
	}
	return l.Name
}

// Scanner parts bytes into lines, and reads their sentences.
type Scanner struct {
	// Dialect settles what two dialects would read differently. It may be empty.
	Dialect Dialect
	// Number is that of the last line that ended, counted from 1.
	Number int

	line              []byte
	overlong, afterCR bool
	heardAt           time.Duration
}

// Feed calls each for every sentence that some data completes.
func (s *Scanner) Feed(now time.Duration, data []byte, each func(Line)) {
	for _, b := range data {
		afterCR := s.afterCR
		switch s.afterCR, s.heardAt = b == '\r', now; {
		case b == '\n' && afterCR:
		case b == '\r' || b == '\n':
			s.Flush(each)
		case s.overlong && b == '$', len(s.line) == MaxLine:
			// The end of an endless line may yet be a sentence.
			start := max(strings.LastIndexByte(string(s.line), '$'), 0)
			if b == '$' || start == 0 {
				start = len(s.line)
			}
			s.line, s.overlong = append(s.line[:copy(s.line, s.line[start:])], b), true
		default:
			s.line = append(s.line, b)
		}
	}
}

// Step ends a line that has stood still for too long.
func (s *Scanner) Step(now time.Duration, each func(Line)) {
	if len(s.line) > 0 && now-s.heardAt > sentenceTime {
		s.Flush(each)
	}
}

// Flush ends the line so far.
func (s *Scanner) Flush(each func(Line)) {
	line, overlong := string(s.line), s.overlong
	s.line, s.overlong, s.Number = s.line[:0], false, s.Number+1
	if overlong {
		each(Line{Err: fault.New(ErrTorn, "the line is over the limit of %d bytes", MaxLine)})
	}
	for _, l := range ReadLine(line, s.Dialect) {
		if !overlong || l.Err == nil {
			each(l)
		}
	}
}

// ending is a checksum, and what a serial tool may write in place of the line's end.
var ending = regexp.MustCompile(`(?i)^\*([0-9A-F]{2})(?:[\s\x00]|<CR>|<LF>|\\r|\\n)*$`)

// ReadLine returns the sentences of one line. What comes before the first $ is passed over.
func ReadLine(line string, prefer Dialect) (all []Line) {
	start := strings.IndexByte(line, '$')
	if start < 0 {
		if strings.Trim(line, " \t\x00\xEF\xBB\xBF\x1A") == "" {
			return nil
		}
		return []Line{{Raw: readable(line), Err: fault.New(ErrNoSentence, "there is no sentence in the line")}}
	}
	parts, whole := strings.Split(line[start+1:], "$"), true
	for _, part := range parts {
		l := read(part, prefer)
		all, whole = append(all, l), whole && l.Sentence != nil
	}
	// A $ within a message's text starts no sentence, unless the one around it is broken anyway.
	if len(parts) > 1 && !whole {
		if l := read(line[start+1:], prefer); l.Sentence != nil && carriesText(l.Sentence) {
			return []Line{l}
		}
	}
	return all
}

func carriesText(s Sentence) bool {
	_, delivery := s.(*Delivery)
	_, request := s.(*Request)
	return delivery || request
}

func checksum(body string) (sum byte) {
	for i := range len(body) {
		sum ^= body[i]
	}
	return sum
}

func readable(data string) string {
	text, _ := gbk.Decode(data)
	return text
}

// read takes what follows a $.
func read(text string, prefer Dialect) (l Line) {
	l.Raw = "$" + readable(text)
	star := strings.LastIndexByte(text, '*')
	end := ending.FindStringSubmatch(text[max(star, 0):])
	if end == nil {
		l.Err = fault.New(ErrTorn, "the sentence does not end in a checksum")
		return l
	}
	body := text[:star]
	stated, _ := strconv.ParseUint(end[1], 16, 8) // the pattern takes only digits
	// A log may have been saved as UTF-8, while its checksums are those of the bytes on the line.
	if _, lacks := gbk.Lacks(body); !lacks && utf8.ValidString(body) && checksum(gbk.Encode(body)) == byte(stated) && (checksum(body) != byte(stated) || readable(body) == body) {
		body = gbk.Encode(body)
	}
	if sum := checksum(body); sum != byte(stated) {
		l.Err = fault.New(ErrChecksum, "the checksum is %02X, and should be %02X", stated, sum)
		return l
	}
	fields := strings.Split(body, ",")
	l.Name = strings.ToUpper(fields[0])
	l.Sentence, l.Dialect, l.Err = parse(l.Name, fields[1:], prefer)
	return l
}

// frame returns a whole sentence, as its bytes.
func frame(name string, fields []string) string {
	body := strings.Join(append([]string{name}, fields...), ",")
	return fmt.Sprintf("$%s*%02X\r\n", body, checksum(body))
}
