package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/class"
	"pdtdesk/app/internal/console"
	"pdtdesk/app/internal/settings"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/storage"
)

const followEvery = 50 * time.Millisecond

type joining struct {
	*session
	invitation    class.Invitation
	to, text, say string
	ticket        string
	beidou, roam  bool
	wait          time.Duration

	guest   *class.Guest
	console *console.Console
	lines   *printer
	heard   *heard
	// joined is set once the radio has first registered, and last is the attendance that has been told.
	joined bool
	last   class.Attendance
	errand
}

func (s *session) joinCommand() *cobra.Command {
	j := &joining{session: s}
	command := &cobra.Command{
		Use:   "join ADDRESS --code CODE",
		Short: "Join a class as a trainee with no window",
		Long: "Run a radio in a class's network. The first line gives its number, and the rest its calls, messages and tasks.\n" +
			"It rejoins by itself. With --text or --say it exits once that has gone.",
		Example: "  pdtctl join 192.168.1.20 --code 12345678 --name 学员甲\n  pdtctl join 127.0.0.1:4310 --code 12345678 --to 32820301 --text 已到达",
		Args:    j.checkUsage,
		RunE:    failing(j.run),
	}
	flags := command.Flags()
	flags.StringVar(&j.invitation.Code, "code", "", "the `CODE` on the instructor's screen")
	flags.StringVar(&j.invitation.Name, "name", "", "your `NAME`, as on the roster if there is one")
	flags.StringVar(&j.invitation.Number, "number", "", "ask for the seat with this `NUMBER`")
	flags.StringVar(&j.ticket, "ticket", "", "keep the seat over a restart, with a secret in this `FILE`")
	flags.StringVar(&j.to, "to", "", "the `NUMBER` of a radio or a group, for --text or --say")
	flags.StringVar(&j.text, "text", "", "send this `TEXT`")
	flags.StringVar(&j.say, "say", "", "call, and say a built-in `CLIP`, such as radio-check")
	flags.BoolVar(&j.beidou, "beidou", false, "send the text by the emulated BeiDou service")
	flags.BoolVar(&j.roam, "roam", false, "roam to the linked network first")
	flags.DurationVar(&j.wait, "wait", 2*time.Minute, "give up the text or the call after this `TIME`")
	return command
}

func (j *joining) checkUsage(command *cobra.Command, args []string) error {
	switch hasText := command.Flags().Changed("text"); {
	case j.invitation.Code == "":
		return errors.New("give the --code on the instructor's screen")
	case hasText && strings.TrimSpace(j.text) == "":
		return errors.New("--text is empty")
	case (j.to != "") != (hasText || j.say != ""), hasText && j.say != "":
		return errors.New("--to goes with one of --text and --say")
	case j.beidou && !hasText:
		return errors.New("--beidou goes with --text")
	case j.say != "" && !slices.Contains(vocoder.Clips(), j.say):
		return fmt.Errorf("--say takes one of %s", strings.Join(vocoder.Clips(), ", "))
	}
	return oneArgument("ADDRESS")(command, args)
}

func (j *joining) run(ctx context.Context, args []string) (err error) {
	if j.invitation.Address = args[0]; j.ticket != "" {
		if j.invitation.Secret, err = class.Secret(j.ticket); err != nil {
			return err
		}
	}
	return withOutbox(j.dbPath, func(db *storage.DB) error { return j.join(ctx, db) })
}

func (j *joining) join(ctx context.Context, db *storage.DB) (err error) {
	j.lines = newPrinter(j.session)
	if j.heard, err = newHeard(db, j.lines); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, j.heard.close()) }()
	contacts, _ := book.Open(nil) // one with no database cannot fail
	j.console = console.Open(nil, db, contacts, settings.Sound{})
	defer func() { err = errors.Join(err, j.console.Close()) }()
	j.console.ConfigureBeiDou(settings.BeiDou{Fallback: settings.Never})
	j.heard.skipStored(j.console.Post)
	j.invitation.Tell, j.invitation.Overhear = j.heard.tell, j.heard.speech
	if j.guest, err = class.Join(ctx, j.invitation); err != nil {
		return err
	}
	defer j.guest.Close()
	return j.attend(ctx)
}

func (j *joining) attend(ctx context.Context) error {
	tick := time.NewTicker(followEvery)
	defer tick.Stop()
	for began := time.Now(); ; {
		a := j.guest.Attendance()
		if a.Lesson != j.console.Lesson {
			j.console.Attend(a.Lesson)
		}
		if j.console.Pull(); !j.joined && j.isInPlace(a) {
			j.joined = true
			j.conclude(struct {
				Event  string `json:"event"`
				Number string `json:"number"`
				Name   string `json:"name,omitempty"`
			}{"joined", a.Number, a.Name}, "Joined as %s. Nothing is transmitted.", a.Number)
			if err := j.out.Flush(); err != nil {
				return err
			}
			defer j.lines.start()()
		}
		j.tellChanges(a)
		j.heard.tellMessages(j.console)
		switch done, err := j.stepErrand(a); {
		case done || err != nil:
			return err
		case a.Over && errors.Is(a.Trouble, class.ErrEnded) && j.to == "":
			return nil
		case a.Over:
			return a.Trouble
		case j.to != "" && time.Since(began) > j.wait:
			return fmt.Errorf("it has not gone to %s within %v: %s", j.to, j.wait, j.hindrance(a))
		}
		select {
		case <-tick.C:
		case <-ctx.Done():
			if j.to != "" {
				return fmt.Errorf("interrupted before it had gone to %s", j.to)
			}
			return nil
		}
	}
}

// isInPlace reports whether the radio has registered, in the network where it is wanted.
func (j *joining) isInPlace(a *class.Attendance) bool {
	if j.roam && !a.Visiting && a.Peer != 0 {
		j.guest.Roam(true)
	}
	return a.Visiting == j.roam && j.console.Radio.Security != ""
}

func (j *joining) tellChanges(a *class.Attendance) {
	switch {
	case a.Trouble != nil && j.last.Trouble == nil && j.joined:
		j.lines.add(map[string]any{"event": "disconnected", "reason": a.Trouble.Error()}, "Disconnected: "+a.Trouble.Error()+".")
	case a.Trouble == nil && j.last.Trouble != nil && j.joined:
		j.lines.add(map[string]any{"event": "rejoined", "number": a.Number}, "Rejoined as "+a.Number+".")
	}
	for _, task := range a.Tasks.Shown {
		if j.last.Tasks == nil || !slices.ContainsFunc(j.last.Tasks.Shown, func(old class.ShownTask) bool { return old.Task == task.Task && old.Outcome == task.Outcome }) {
			j.lines.add(map[string]any{"event": "task", "title": task.Title, "title_zh": task.TitleZH, "rule": task.Rule, "outcome": task.Outcome, "points": a.Tasks.Points},
				words.Outcome(task.Outcome, task.Rule)+": "+task.Title)
		}
	}
	j.last = *a
}
