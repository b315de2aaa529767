package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/options"
	"pdtdesk/app/internal/report"
	"pdtdesk/internal/storage"
)

var logKinds = []string{report.Call, report.Message, report.Position, report.Site, report.PDU}

type logging struct {
	*session
	query storage.Query
}

func (s *session) logCommand() *cobra.Command {
	l := &logging{session: s}
	command := &cobra.Command{
		Use:   "log",
		Short: "Search and export the stored calls, messages and signalling",
		Long:  "Search and export the stored calls, messages and signalling. Without --db, the log is the window's.",
		Args:  cobra.NoArgs,
		RunE:  func(*cobra.Command, []string) error { return errors.New("log needs search or export") },
		PersistentPreRunE: func(*cobra.Command, []string) error {
			for _, kind := range l.query.Kinds {
				if !slices.Contains(logKinds, kind) {
					return fmt.Errorf("--kind takes %s, not %q", strings.Join(logKinds, ", "), kind)
				}
			}
			if l.query.Limit < 0 {
				return errors.New("--limit cannot be negative")
			}
			return nil
		},
	}
	command.PersistentFlags().StringSliceVar(&l.query.Kinds, "kind", nil, "only these `KINDS`: "+strings.Join(logKinds, ", "))
	search := &cobra.Command{
		Use:     "search [TEXT]",
		Short:   "Print the events that contain every word of TEXT, oldest first",
		Example: "  pdtctl log search 救护车\n  pdtctl log search --db site.db --kind call 32820201",
		RunE:    failing(l.search),
	}
	search.Flags().IntVar(&l.query.Limit, "limit", 0, "only the newest `N`, newest first")
	export := &cobra.Command{
		Use:   "export FILE",
		Short: "Write the events to a .csv file, or as JSON lines to a .json or .jsonl file",
		Args:  oneArgument("FILE"),
		RunE:  failing(l.export),
	}
	export.Flags().StringVar(&l.query.Text, "search", "", "only the events that contain every word of `TEXT`")
	command.AddCommand(search, export)
	return command
}

func (l *logging) path() string {
	return cmp.Or(l.dbPath, filepath.Join(options.DataDir(), options.LogFile))
}

func (l *logging) search(ctx context.Context, words []string) error {
	db, err := storage.OpenExisting(l.path())
	if err != nil {
		return err
	}
	defer db.Close()
	l.query.Text, l.query.OldestFirst = strings.Join(words, " "), l.query.Limit == 0
	found := false
	err = report.Search(ctx, db, l.query, func(_ storage.Row, r *report.Record) error {
		found = true
		l.print(r)
		return nil
	})
	if err == nil && !found {
		fmt.Fprintln(l.errOut, "Nothing in the log matches.")
	}
	return err
}

func (l *logging) export(ctx context.Context, args []string) error {
	db, err := storage.OpenExisting(l.path())
	if err != nil {
		return err
	}
	defer db.Close()
	log, _ := os.Stat(l.path())
	if target, err := os.Stat(args[0]); err == nil && os.SameFile(log, target) {
		return fmt.Errorf("%s is the log itself; name another file", args[0])
	}
	count, err := report.Export(ctx, db, l.query, args[0])
	if err == nil {
		fmt.Fprintf(l.errOut, "Wrote %d events to %s.\n", count, args[0])
	}
	return err
}
