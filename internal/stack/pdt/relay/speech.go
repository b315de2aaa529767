package relay

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
)

const (
	// fadeTime ends a transmission whose terminator was lost.
	fadeTime = 10 * burst.FrameTime
	// echoTime is how long the next nodes may still be repeating a talker who has stopped.
	echoTime    = 3 * time.Second
	terminators = 3
)

// speech is the one transmission that a node repeats.
type speech struct {
	// from is nil once the source has stopped.
	from     *source
	repeater *service.Repeater
	heardAt  time.Duration
	closing  []burst.Burst

	lastFrom   *source
	lastTalker numbering.Address
}

func (n *Node) hearLinkControl(from *source, r *link.Received) {
	s := &n.speech
	voice, named := r.Body.(*pdu.Voice)
	extra, isExtra := r.Body.(pdu.LinkControl)
	switch {
	case s.from != nil && s.from != from:
	case r.Name == pdu.Terminator:
		s.end()
	case !named:
		if isExtra && s.from != nil {
			s.repeater.Embed(extra)
		}
	case s.from != nil && *voice == s.repeater.Voice:
	case voice.Src == s.lastTalker && from != s.lastFrom && n.now-s.heardAt < echoTime:
	default:
		*s = speech{from: from, repeater: &service.Repeater{Stream: service.NewStream(*voice, false)}, heardAt: n.now, lastFrom: from, lastTalker: voice.Src}
	}
}

func (s *speech) end() {
	if s.from != nil {
		s.from = nil
		s.repeater.End()
	}
}

func (n *Node) nextSpeech() (b burst.Burst, ok bool) {
	s := &n.speech
	if n.now-s.heardAt > fadeTime {
		s.end()
	}
	if s.repeater != nil && s.repeater.Over() {
		s.closing, s.repeater = slices.Repeat([]burst.Burst{service.Terminator(&s.repeater.Voice)}, terminators), nil
	}
	switch {
	case s.repeater != nil:
		return s.repeater.Next(), true
	case len(s.closing) > 0:
		b, s.closing = s.closing[0], s.closing[1:]
		return b, true
	default:
		return b, false
	}
}
