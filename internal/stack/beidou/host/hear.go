package host

import (
	"errors"
	"slices"
	"strings"

	"pdtdesk/internal/stack/beidou"
)

const maxHeld = 1000

// Feed takes what has come from the terminal.
func (t *Terminal) Feed(data []byte) { t.scanner.Feed(t.now, data, t.hearLine) }

func (t *Terminal) hearLine(l beidou.Line) {
	if l.Sentence == nil {
		// At a wrong rate everything is noise.
		if t.locked {
			t.count(l.Err)
			t.log(strings.TrimSpace(l.Raw+"  ("+l.Err.Error()+")"), false, false)
		}
		return
	}
	// An adapter that echoes is no terminal.
	_, own := l.Sentence.(*beidou.WhoIsThere)
	if own || strings.HasPrefix(l.Name, "CC") {
		return
	}
	if !t.locked && t.status.Link == Searching {
		t.status.Emulated = false
	}
	t.locked, t.heardAt = true, t.now
	t.identify(l)
	t.status.Good++
	t.log(l.Raw, false, t.note(l))
}

func (t *Terminal) count(err error) {
	switch c := &t.status.Counts; {
	case errors.Is(err, beidou.ErrChecksum):
		c.BadChecksum++
	case errors.Is(err, beidou.ErrTorn):
		c.Torn++
	case errors.Is(err, beidou.ErrNoSentence):
		c.Unknown++
	default:
		c.Malformed++
	}
}

// identify takes the fullest dialect that the terminal shows, since a new one may answer old queries too.
func (t *Terminal) identify(l beidou.Line) {
	_, unknown := l.Sentence.(*beidou.Other)
	if t.status.Link != Searching || !t.config.Listening && (unknown || l.Dialect == "") {
		return
	}
	if t.foundAt < 0 {
		t.foundAt = t.now
	}
	if known := t.status.Dialect; t.config.Dialect != "" {
		t.status.Dialect = t.config.Dialect
	} else if known == "" || slices.Index(beidou.Dialects, l.Dialect) < slices.Index(beidou.Dialects, known) {
		t.status.Dialect = l.Dialect
	}
}

// note reports whether the sentence is one that keeps coming.
func (t *Terminal) note(l beidou.Line) (routine bool) {
	switch s := l.Sentence.(type) {
	case *beidou.Emulated:
		t.status.Emulated = true
	case *beidou.Card:
		t.status.Card, t.status.Own = s, s.Number
	case *beidou.Beams:
		t.status.Beams = s
	case *beidou.Subordinates:
		t.status.Subordinates = s.Members
	case *beidou.Fix:
		// Only some sentences give the height, and one constellation may have no fix while others do.
		if s.Position != nil {
			if old := t.status.Fix; s.Height == nil && old != nil {
				s.Height = old.Height
			}
			t.status.Fix, t.fixAt = s, t.now
		}
	case *beidou.Other:
		if l.Dialect != "" {
			t.status.Good, t.status.Unknown = t.status.Good-1, t.status.Unknown+1
		}
	case *beidou.Feedback:
		if t.request == nil || s.Command != t.request.command {
			return true
		}
		t.conclude(s)
		return false
	default:
		t.pass(s)
		return false
	}
	return true
}

func (t *Terminal) pass(s beidou.Sentence) {
	// What the centre confirms names the terminal's own card. A message may be to its broadcast address.
	if c, ok := s.(*beidou.Confirmation); ok && t.status.Own == 0 {
		t.status.Own = c.From
	} else if a, ok := s.(*beidou.Acknowledgement); ok && t.status.Own == 0 {
		t.status.Own = a.Card
	}
	if t.status.Link == Searching && len(t.held) < maxHeld {
		t.held = append(t.held, s)
	} else if t.config.Hear != nil {
		t.config.Hear(s)
	}
}

func (t *Terminal) releaseHeld() {
	held := t.held
	t.held = nil
	for _, s := range held {
		t.pass(s)
	}
}
