package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/options"
	"pdtdesk/app/internal/report"
	"pdtdesk/internal/storage"
)

var logKinds = []string{report.Call, report.Message, report.Position, report.Site, report.PDU}

type logging struct {
	*session
	query storage.Query
	// These are the filters as they were typed.
	party, since, until, origin string
}

func (s *session) logCommand() *cobra.Command {
	l := &logging{session: s}
	const about = "Search, annotate, export and look after the stored calls, messages and signalling"
	command := &cobra.Command{
		Use: "log", Short: about, Long: about + ". Without --db, the log is the window's.",
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("log needs search, export, audio, note, backup, restore or retain")
		},
	}
	command.AddCommand(l.searchCommand(), l.exportCommand(), l.audioCommand(), l.noteCommand(), l.backupCommand(), l.restoreCommand(), l.retainCommand())
	return command
}

func (l *logging) searchCommand() *cobra.Command {
	command := l.filtered(&cobra.Command{
		Use:   "search [TEXT]",
		Short: "Print the events that contain every word of TEXT, oldest first, each after its id",
		Example: "  pdtctl log search 救护车\n  pdtctl log search --db site.db --kind call --party 32820201\n" +
			"  pdtctl log search --since '2026-03-01 08:00' --until 2026-03-02",
		RunE: l.withLog(l.search),
	})
	command.Flags().IntVar(&l.query.Limit, "limit", 0, "only the newest `N`, newest first")
	return command
}

func (l *logging) exportCommand() *cobra.Command {
	command := l.filtered(&cobra.Command{
		Use:   "export FILE",
		Short: "Write the events to a .csv or .xlsx file, or as JSON lines to a .json or .jsonl file",
		Args:  oneArgument("FILE"),
		RunE:  l.withLog(l.export),
	})
	command.Flags().StringVar(&l.query.Text, "search", "", "only the events that contain every word of `TEXT`")
	return command
}

func (l *logging) noteCommand() *cobra.Command {
	var id int64
	return &cobra.Command{
		Use:     "note ID TEXT",
		Short:   "Put a note on the event with this id from search; an empty TEXT removes it",
		Example: "  pdtctl log note 42 已派车\n  pdtctl log note 42 ''",
		Args: func(_ *cobra.Command, args []string) (err error) {
			if len(args) < 2 {
				return errors.New("give an ID and a TEXT")
			}
			id, err = eventID(args[0])
			return err
		},
		RunE: l.withLog(func(_ context.Context, db *storage.DB, args []string) error {
			note := strings.TrimSpace(strings.Join(args[1:], " "))
			if err := db.SetNote(id, note); err != nil {
				return err
			}
			told := "Noted on event %d."
			if note == "" {
				told = "Event %d now has no note."
			}
			l.conclude(map[string]any{"event": "note", "id": id, "note": note}, told, id)
			return nil
		}),
	}
}

func eventID(typed string) (int64, error) {
	id, err := strconv.ParseInt(typed, 10, 64)
	if err != nil {
		return 0, fmt.Errorf("an ID is a number that log search prints, not %q", typed)
	}
	return id, nil
}

// filtered gives a command the flags that choose events.
func (l *logging) filtered(command *cobra.Command) *cobra.Command {
	flags := command.Flags()
	flags.StringSliceVar(&l.query.Kinds, "kind", nil, "only these `KINDS`: "+strings.Join(logKinds, ", "))
	flags.StringVar(&l.party, "party", "", "only from or to `WHO`: a number, an address or a contact's name")
	flags.StringVar(&l.since, "since", "", "only from this local `TIME` on: 2026-03-01, '2026-03-01 14:30', 14:30, or an age such as 24h or 7d")
	flags.StringVar(&l.until, "until", "", "only before this `TIME`; a date alone takes in that day")
	flags.StringVar(&l.origin, "origin", "", "only traffic of this `ORIGIN`: real or simulated")
	command.PreRunE = func(*cobra.Command, []string) error { return l.readFilters() }
	return command
}

func (l *logging) readFilters() (err error) {
	for _, kind := range l.query.Kinds {
		if !slices.Contains(logKinds, kind) {
			return fmt.Errorf("--kind takes %s, not %q", strings.Join(logKinds, ", "), kind)
		}
	}
	if l.query.Limit < 0 {
		return errors.New("--limit cannot be negative")
	}
	var known bool
	if l.query.Simulated, known = map[string]*bool{"": nil, "real": new(false), "simulated": new(true)}[l.origin]; !known {
		return fmt.Errorf("--origin takes real or simulated, not %q", l.origin)
	}
	l.query.Since, l.query.Until, err = report.ParseRange(l.since, l.until, time.Now())
	return err
}

func (l *logging) path() string {
	return cmp.Or(l.dbPath, filepath.Join(options.DataDir(), options.LogFile))
}

// withLog adapts work on a log that must exist.
func (l *logging) withLog(run func(context.Context, *storage.DB, []string) error) func(*cobra.Command, []string) error {
	return failing(func(ctx context.Context, args []string) error {
		db, err := storage.OpenExisting(l.path())
		if err != nil {
			return err
		}
		defer db.Close()
		return run(ctx, db, args)
	})
}

// findParty completes the query from the contacts, and returns them. Without them it goes by numbers.
func (l *logging) findParty(db *storage.DB) *book.Book {
	contacts, err := book.Open(db)
	if err != nil {
		fmt.Fprintln(l.errOut, "The contacts cannot be read:", err)
	}
	l.query.Parties = report.Parties(l.party, contacts.All())
	return contacts
}

func (l *logging) search(ctx context.Context, db *storage.DB, words []string) error {
	contacts := l.findParty(db)
	l.query.Text, l.query.OldestFirst = strings.Join(words, " "), l.query.Limit == 0
	found := false
	err := report.Search(ctx, db, l.query, func(row storage.Row, r *report.Record) (err error) {
		found = true
		if logged := report.NewLogged(row, r, contacts); l.json {
			_, err = fmt.Fprintf(l.out, "%s\n", logged.JSON())
		} else {
			_, err = fmt.Fprintln(l.out, logged.Line())
		}
		return err
	})
	if err == nil && !found {
		fmt.Fprintln(l.errOut, "Nothing in the log matches.")
	}
	return err
}

func (l *logging) export(ctx context.Context, db *storage.DB, args []string) error {
	l.findParty(db)
	count, err := report.Export(ctx, db, l.query, args[0])
	if err == nil {
		fmt.Fprintf(l.errOut, "Wrote %d events to %s.\n", count, args[0])
	}
	return err
}
