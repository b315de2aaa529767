package cli

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"pdtdesk/internal/storage"
)

func (l *logging) backupCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "backup FILE",
		Short: "Copy the whole database, with its recordings, contacts and messages, even while it is in use",
		Args:  oneArgument("FILE"),
		RunE: l.withLog(func(ctx context.Context, db *storage.DB, args []string) error {
			err := l.showingProgress(func(progress storage.Progress) error { return db.Backup(ctx, args[0], progress) })
			if err == nil {
				l.conclude(map[string]any{"event": "backup", "file": args[0]}, "Backed up to %s.", args[0])
			}
			return err
		}),
	}
}

func (l *logging) restoreCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "restore FILE",
		Short: "Check a backup and put it in place of the database, which is kept as a file beside it",
		Args:  oneArgument("FILE"),
		RunE: failing(func(ctx context.Context, args []string) error {
			return l.showingProgress(func(progress storage.Progress) error {
				kept, err := storage.Restore(ctx, l.path(), args[0], progress)
				if err != nil {
					return err
				}
				told := fmt.Sprintf("Restored %s.", args[0])
				if kept != "" {
					told += fmt.Sprintf(" The database that it replaced is kept as %s.", kept)
				}
				l.conclude(map[string]any{"event": "restore", "file": args[0], "kept": kept}, "%s", told)
				return nil
			})
		}),
	}
}

func (l *logging) retainCommand() *cobra.Command {
	var days int
	var dryRun bool
	command := &cobra.Command{
		Use:   "retain [DAYS|off]",
		Short: "Show for how long events are kept, or set it and remove the older ones",
		Long: "Show for how long events are kept, or set it and remove the older ones with their recordings.\n" +
			"Events with notes, the contacts and the operator's messages are never removed. The window goes on pruning every hour.",
		Example: "  pdtctl log retain 90 --dry-run\n  pdtctl log retain 90\n  pdtctl log retain off",
		Args: func(_ *cobra.Command, args []string) (err error) {
			if len(args) > 1 {
				return errors.New("give one number of DAYS, or off")
			} else if len(args) == 0 || args[0] == "off" {
				return nil
			} else if days, err = strconv.Atoi(args[0]); err != nil || days < 1 || days > storage.MaxRetention {
				return fmt.Errorf("give DAYS from 1 to %d, or off, not %q", storage.MaxRetention, args[0])
			}
			return nil
		},
		RunE: l.withLog(func(ctx context.Context, db *storage.DB, args []string) (err error) {
			if len(args) == 0 {
				if days, err = db.Retention(); err != nil {
					return err
				}
			}
			if len(args) == 0 || dryRun {
				return l.showRetention(ctx, db, days)
			}
			return l.retain(ctx, db, days)
		}),
	}
	command.Flags().BoolVar(&dryRun, "dry-run", false, "count what would be removed, and change nothing")
	return command
}

func retentionName(days int) string {
	if days == 0 {
		return "off"
	}
	return fmt.Sprintf("%d days", days)
}

func (l *logging) showRetention(ctx context.Context, db *storage.DB, days int) error {
	expired, err := db.Expired(ctx, time.Now(), days)
	if err == nil {
		l.conclude(map[string]any{"event": "retention", "days": days, "expired": expired},
			"Retention: %s. Events that it would remove now: %d.", retentionName(days), expired)
	}
	return err
}

func (l *logging) retain(ctx context.Context, db *storage.DB, days int) error {
	if err := db.SetRetention(days); err != nil {
		return err
	}
	return l.showingProgress(func(progress storage.Progress) error {
		removed, err := db.Prune(ctx, time.Now(), progress)
		if err == nil {
			l.conclude(map[string]any{"event": "retention", "days": days, "removed": removed},
				"Retention: %s. Events removed: %d.", retentionName(days), removed)
		}
		return err
	})
}

// showingProgress runs work under a bar, which counts in time and so is given a nominal length.
func (l *logging) showingProgress(work func(storage.Progress) error) error {
	bar := l.newProgress(time.Hour)
	defer bar.clear()
	return work(func(done float64) { bar.show(time.Duration(done * float64(time.Hour))) })
}
