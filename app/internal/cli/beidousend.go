package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/coverage"
	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/satellite"
	"pdtdesk/internal/stack/beidou"
)

const confirmTime = 5 * time.Second

// satelliteSend is a run of pdtctl beidou send.
type satelliteSend struct {
	*satelliteRun
	code, sos, cancel, position bool
	recipient, at               string
	wait                        time.Duration

	to         beidou.Address
	kind, text string
	place      *satellite.Place
}

func (t *satelliteRun) sendCommand() *cobra.Command {
	s := &satelliteSend{satelliteRun: t}
	command := &cobra.Command{
		Use: "send --port PORT TO TEXT", Short: "Send a message, a position or an SOS through a terminal",
		Long: "Send to a card or a telephone number. A long text is split, and each part waits for the card's interval.\n" +
			"The result is sent, delivered, failed or unknown. An SOS is tried until it goes. What comes meanwhile is printed.",
		Example: "  pdtctl beidou send --port /dev/ttyUSB0 1000002 已到达现场\n  pdtctl beidou send --port COM3 --sos --at 30.57,104.07 1000002 船只进水",
		Args:    s.checkUsage,
	}
	flags := command.Flags()
	flags.StringVar(&s.recipient, "to", "", "the `NUMBER`, in place of the first argument")
	flags.BoolVar(&s.code, "code", false, "TEXT is hexadecimal digits")
	flags.BoolVar(&s.sos, "sos", false, "call for help, with TEXT as a note")
	flags.BoolVar(&s.cancel, "cancel-sos", false, "cancel a call for help")
	flags.BoolVar(&s.position, "position", false, "report the position, with TEXT as a note")
	flags.StringVar(&s.at, "at", "", "the position, as `LAT,LON` (default: the terminal's own)")
	flags.Var(seconds{&t.limits.Interval}, "interval", "the card's interval, where it does not tell it (default 60)")
	flags.IntVar(&t.limits.Characters, "characters", satellite.UsualCharacters, "the most Chinese characters in a message, `N`")
	flags.Var(seconds{&s.wait}, "wait", "stay this long for answers (default: only for a confirmation, up to 5)")
	command.MarkFlagsMutuallyExclusive("code", "sos", "cancel-sos", "position")
	command.PreRunE = failing(func(context.Context, []string) error { return s.checkInput() })
	return t.onTerminal(command, s.run)
}

func (s *satelliteSend) checkUsage(_ *cobra.Command, args []string) error {
	if s.recipient == "" && len(args) > 0 {
		s.recipient, args = args[0], args[1:]
	}
	for kind, set := range map[string]bool{post.Code: s.code, post.SOS: s.sos, post.CancelSOS: s.cancel, post.Position: s.position} {
		if set {
			s.kind = kind
		}
	}
	if s.text = post.Clean(strings.Join(args, " ")); s.recipient == "" || s.text == "" && (s.kind == "" || s.code) {
		return errors.New("give the number, and then the text")
	}
	return checkCharacters(s.limits.Characters)
}

// checkInput comes before the port is opened.
func (s *satelliteSend) checkInput() (err error) {
	if s.to, err = beidou.ParseAddress(s.recipient); err != nil {
		return err
	}
	if s.at != "" {
		at, err := coverage.ParsePosition(s.at)
		if err != nil {
			return err
		}
		s.place = &satellite.Place{Position: *at}
	}
	unplugged := satellite.New(nil)
	switch unplugged.SetLimits(s.limits); {
	case s.code:
		s.text, err = unplugged.CheckCode(s.text)
	case s.kind != "" && len([]rune(s.text)) > satellite.MaxNote:
		err = fmt.Errorf("a note holds %d characters at most", satellite.MaxNote)
	default:
		_, err = unplugged.Measure().Split(s.text)
	}
	return err
}

func (s *satelliteSend) ownPlace(bool) *satellite.Place {
	if fix := s.link.State().Terminal.Fix; s.place == nil && fix != nil {
		return &satellite.Place{Position: *fix.Position, Height: fix.Height}
	}
	return s.place
}

func (s *satelliteSend) run(ctx context.Context, _ []string) (err error) {
	office, state := s.link.Office, s.link.State()
	peer := post.CardPeer(s.to, state.Simulated)
	if s.link.Place = s.ownPlace; s.kind == "" {
		err = office.SendText(peer, s.text, false)
	} else {
		err = office.SendKind(peer, s.kind, s.text)
	}
	if err != nil {
		return err
	}
	if s.sos && (!state.Speaks(beidou.Standard) || s.to > beidou.MaxCard) {
		fmt.Fprintln(s.errOut, "This SOS goes as a plain message to that number, and not to the rescue service.")
	}
	m, told := &post.Message{State: post.Queued}, ""
	read := func() {
		thread, _ := office.Thread(peer, post.MaxQueued) // it is read again at the next step
		for i := range thread {
			if thread[i].Sender == "" {
				m = &thread[i]
			}
		}
	}
	s.follow(ctx, func() bool {
		read()
		holdUp, hopeless := s.holdUp(m)
		if holdUp != told && holdUp != "" && !hopeless {
			fmt.Fprintf(s.errOut, "%s; the next try is in %.0f s.\n", holdUp, s.link.State().Wait.Seconds())
		}
		if told = holdUp; hopeless {
			m.State, m.Reason = post.Failed, holdUp
		}
		return m.State != post.Queued
	})
	confirms := state.Speaks(beidou.Standard) && !s.position
	s.followFor(ctx, cmp.Or(s.wait, confirmTime), func() bool {
		if m.State == post.Sent {
			read()
		}
		return m.Gone == 0 || s.wait == 0 && (m.State != post.Sent || m.Mailbox || !confirms)
	})
	return s.finish(m, state.Terminal.Dialect)
}

// holdUp tells why a message waits, and whether that is for no known time.
func (s *satelliteSend) holdUp(m *post.Message) (why string, hopeless bool) {
	switch state := s.link.State(); {
	case m.State != post.Queued || m.Reason == post.Sending:
		return "", false
	case !state.Ready:
		return "the terminal has gone", !s.sos
	case m.Reason != "":
		return m.Reason, state.Wait == 0 && state.Refusal != beidou.TooSoon && state.Refusal != beidou.Suppressed && !s.sos
	case m.Gone > 0:
		return fmt.Sprintf("%d of %d parts sent", m.Gone, len(m.Pieces)), false
	}
	return "", false
}

func (s *satelliteSend) finish(m *post.Message, dialect beidou.Dialect) error {
	if m.State == post.Queued {
		m.State, m.Reason = map[bool]string{true: post.Unknown, false: post.Failed}[m.Reason == post.Sending], "interrupted"
	}
	parts, words := max(len(m.Pieces), 1), m.State
	if m.Mailbox {
		words += ", and waiting in the recipient's mailbox"
	}
	s.conclude(struct {
		Event   string         `json:"event"`
		State   string         `json:"state"`
		To      beidou.Address `json:"to"`
		Dialect beidou.Dialect `json:"dialect"`
		Parts   int            `json:"parts"`
		Gone    int            `json:"parts_sent"`
		Mailbox bool           `json:"mailbox,omitempty"`
		Reason  string         `json:"reason,omitempty"`
	}{"result", m.State, s.to, dialect, parts, m.Gone, m.Mailbox, m.Reason}, "%s", words)
	if outcome := map[string]string{post.Failed: "the message was not sent", post.Unknown: "the message may or may not have gone"}[m.State]; outcome != "" {
		return fmt.Errorf("%s: %s (%d of %d parts are known to have gone)", outcome, cmp.Or(m.Reason, "no reason is given"), m.Gone, parts)
	}
	return nil
}
