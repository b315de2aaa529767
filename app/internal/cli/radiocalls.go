package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/post"
	"pdtdesk/internal/stack/pdt/at"
	"pdtdesk/internal/stack/pdt/at/host"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

func (d *driving) party(number string) (to dial.Party, err error) {
	d.cable.With(func(r *host.Radio) {
		var c dial.Command
		if c, err = r.Parse(number); err == nil && c.Action != dial.Call {
			err = fmt.Errorf("%s is not a number", number)
		}
		to = c.To
	})
	return to, cmp.Or(err, to.CheckAddress())
}

// await has the radio do something, and follows it to an event of one kind, or to its refusal.
func (d *driving) await(ctx context.Context, kind station.Kind, failed string, do func(*host.Radio) error) (err error) {
	if d.cable.With(func(r *host.Radio) { err = do(r) }); err != nil {
		return err
	}
	interrupted := d.follow(ctx, func(e station.Event) bool {
		if e.Kind == station.Refused || e.Kind == station.PTTDenied {
			err = fmt.Errorf("%s: %s", failed, e.Cause)
		}
		return err != nil || e.Kind == kind
	})
	if interrupted != nil {
		return fmt.Errorf("%s: interrupted", failed)
	}
	return err
}

func (d *driving) selectGroup(ctx context.Context, args []string) error {
	to, err := d.party(args[0])
	if err == nil && !to.Group {
		err = fmt.Errorf("%s is not a talkgroup", args[0])
	}
	return d.await(ctx, station.Done, "the group was not selected", func(r *host.Radio) error {
		if err == nil {
			r.Select(to.Address)
		}
		return err
	})
}

func (d *driving) sendCommand() *cobra.Command {
	status, encrypt := -1, false
	command := &cobra.Command{
		Use:   "send NUMBER TEXT",
		Short: "Send a message, in several where it is long, or a status",
		Args: func(command *cobra.Command, args []string) error {
			if len(args) == 0 || len(args) == 1 != command.Flags().Changed("status") {
				return errors.New("give a NUMBER, and then a TEXT or --status")
			}
			return nil
		},
		RunE: d.withRadio(func(ctx context.Context, args []string) error {
			to, err := d.party(args[0])
			if err != nil {
				return err
			} else if len(args) == 1 {
				return d.await(ctx, station.Sent, "the status was not sent", func(r *host.Radio) error { return r.SendStatus(to, status) })
			}
			return d.sendText(ctx, to, strings.Join(args[1:], " "), encrypt)
		}),
	}
	command.Flags().IntVar(&status, "status", 0, "send this `CODE`, from 0 to 127, in place of a text")
	command.Flags().BoolVar(&encrypt, "encrypt", false, "ask for end-to-end encryption")
	return command
}

func (d *driving) sendText(ctx context.Context, to dial.Party, text string, encrypt bool) error {
	pieces, err := post.OnAir(text, encrypt, time.Now().Unix())
	if err = cmp.Or(at.CheckText(text), err); err != nil {
		return err
	}
	for i, piece := range pieces {
		failed := "the message was not sent"
		if len(pieces) > 1 {
			failed = fmt.Sprintf("part %d of %d was not sent", i+1, len(pieces))
		}
		if err := d.await(ctx, station.Sent, failed, func(r *host.Radio) error {
			r.Encrypt = encrypt
			return r.SendText(to, piece)
		}); err != nil {
			return err
		}
	}
	return nil
}

func (d *driving) callCommand() *cobra.Command {
	var setup service.Setup
	var talk time.Duration
	var duplex bool
	command := d.lasting(&cobra.Command{
		Use:   "call NUMBER",
		Short: "Make a call, follow it to its end, and hang up. Its sound is the radio's own",
		Args:  oneArgument("NUMBER"),
		RunE: d.withRadio(func(ctx context.Context, args []string) error {
			to, err := d.party(args[0])
			if duplex {
				setup.Mode = service.Duplex
			}
			if err != nil {
				return err
			}
			return d.call(ctx, to, setup, talk)
		}),
	})
	flags := command.Flags()
	flags.DurationVar(&talk, "talk", 0, "hold PTT for this `TIME` once the call connects")
	flags.BoolVar(&setup.Emergency, "emergency", false, "make an emergency call")
	flags.BoolVar(&setup.Broadcast, "broadcast", false, "make a broadcast call to a group")
	flags.BoolVar(&setup.Hook, "ring", false, "have the called party ring and answer")
	flags.BoolVar(&duplex, "duplex", false, "make a duplex call")
	flags.BoolVar(&setup.Encrypted, "encrypt", false, "ask for end-to-end encryption")
	return command
}

func (d *driving) call(ctx context.Context, to dial.Party, setup service.Setup, talk time.Duration) error {
	defer d.cable.With(func(r *host.Radio) {
		if r.State().Call != (pdu.Parties{}) {
			r.HangUp()
		}
	})
	err := d.await(ctx, station.Connected, "the call did not connect", func(r *host.Radio) error {
		r.Encrypt = setup.Encrypted
		r.Call(to, setup)
		return nil
	})
	if err != nil {
		return err
	} else if talk > 0 && setup.Mode != service.Duplex {
		d.cable.With((*host.Radio).Press)
	}
	var releaseAt time.Time
	watchErr := d.watch(ctx, func(e station.Event) bool {
		switch {
		case e.Kind == station.PTTGranted:
			releaseAt = time.Now().Add(talk)
		case e.Kind == station.PTTDenied, e.Cause == station.Unplugged:
			err = fmt.Errorf("the call failed: %s", e.Cause)
		case !releaseAt.IsZero() && time.Now().After(releaseAt):
			d.cable.With((*host.Radio).Release)
		}
		return err != nil || e.Kind == station.Ended
	})
	return cmp.Or(err, watchErr)
}

func (d *driving) listenCommand() *cobra.Command {
	var answer bool
	command := d.lasting(&cobra.Command{
		Use: "listen", Short: "Show the radio's calls and messages as they come, even across an unplugged cable", Args: cobra.NoArgs,
		RunE: d.withRadio(func(ctx context.Context, _ []string) error {
			return d.watch(ctx, func(e station.Event) bool {
				d.cable.With(func(r *host.Radio) {
					if answer && e.Kind == station.Ringing && r.State().Activity == mobile.Ringing {
						r.Answer()
					}
				})
				return false
			})
		}),
	})
	command.Flags().BoolVar(&answer, "answer", false, "answer each call that rings")
	return command
}

func (d *driving) consoleCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "console [COMMAND...]",
		Short: "Send AT commands, from the arguments or typed, and show the traffic",
		Long:  "Send AT commands, from the arguments or typed, and show the traffic. It exits 1 if any is refused.",
		RunE:  d.withRadio(d.runConsole),
	}
}

func (d *driving) runConsole(ctx context.Context, args []string) error {
	lines, results := make(chan string), make(chan string, 1)
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	go func() {
		defer close(lines)
		typed := bufio.NewScanner(d.in)
		if len(args) > 0 {
			typed = bufio.NewScanner(strings.NewReader(strings.Join(args, "\n")))
		}
		for typed.Scan() {
			select {
			case lines <- typed.Text():
			case <-ctx.Done():
				return
			}
		}
	}()
	if greeting := d.cable.Traffic(0, false); !d.trace {
		d.traced = greeting[len(greeting)-1].ID
	}
	d.console = true
	next, failures := lines, 0
	err := d.watch(ctx, func(station.Event) bool {
		select {
		case result := <-results:
			if next = lines; result != at.OK && !strings.HasPrefix(result, at.Connect) {
				failures++
			}
		case line, more := <-next:
			if strings.TrimSpace(line) == "" {
				return !more
			}
			var err error
			if d.cable.With(func(r *host.Radio) { err = r.Command(line, func(result string) { results <- result }) }); err == nil {
				next = nil
			} else {
				fmt.Fprintln(d.errOut, "pdtctl:", err)
				failures++
			}
		default:
		}
		return false
	})
	if err == nil && failures > 0 {
		return fmt.Errorf("%d of the commands failed", failures)
	}
	return err
}
