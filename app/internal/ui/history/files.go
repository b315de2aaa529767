package history

import (
	"context"
	"os"
	"path/filepath"

	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/options"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/sheet"
	"pdtdesk/internal/storage"
)

func (s *Screen) askExport() {
	d, query := s.desk, s.filters.query()
	title := words.T("Export the log")
	explanation := words.F("All that matches the search is written. End the name in .xlsx for Excel (at most %d events), .csv for any spreadsheet, or .json for scripts.", sheet.MaxRows)
	kit.AskWhereToSave(d.Window, title, explanation, d.Suggest("log", ".xlsx"), func(path string) error {
		if err := report.CheckExportName(path); err != nil {
			return err
		}
		startJob(d, title, words.T("The log cannot be exported"), func(ctx context.Context, j *job) (func(), error) {
			count, err := report.Export(ctx, d.Log, query, path, j.wrote)
			if err != nil {
				return nil, err
			}
			return func() { d.Notify(words.F("Wrote %d events to %s", count, path)) }, nil
		})
		return nil
	})
}

func (s *Screen) askBackup() {
	d, title := s.desk, words.T("Back up the database")
	explanation := words.T("One file with the whole log, its notes and recordings, the contacts and your messages. Logging goes on meanwhile.")
	kit.AskWhereToSave(d.Window, title, explanation, d.Suggest("pdtdesk-backup", ".db"), func(path string) error {
		if err := d.Log.CheckTarget(path); err != nil {
			return err
		}
		startJob(d, title, words.T("No backup was made"), func(ctx context.Context, j *job) (func(), error) {
			if err := d.Log.Backup(ctx, path, j.done); err != nil {
				return nil, err
			}
			return func() { d.Notify(words.F("Saved %s", path)) }, nil
		})
		return nil
	})
}

func (s *Screen) askRestore() {
	d := s.desk
	file := kit.NewPathEntry(d.Window, "", words.T("Path of a backup"), filepath.Dir(d.Suggest("backup", "")))
	title := words.T("Restore a backup")
	explanation := words.T("The backup replaces the whole log, the contacts and your messages. It is checked first, and the present database is kept as a file in the data folder.")
	kit.Ask(d.Window, title, explanation, words.T("Restore"), []*widget.FormItem{widget.NewFormItem(words.T("File"), file)}, func() error {
		backup := kit.PathOf(file)
		if backup == "" {
			return fault.New(os.ErrInvalid, "choose the backup to restore")
		} else if _, err := os.Stat(backup); err != nil {
			return fault.New(os.ErrNotExist, "there is no backup at %s", backup)
		}
		startJob(d, title, words.T("Nothing was restored"), func(ctx context.Context, j *job) (func(), error) { return s.restore(ctx, backup, j) })
		return nil
	})
}

// restore runs away from the screens.
func (s *Screen) restore(ctx context.Context, backup string, j *job) (then func(), err error) {
	d, kept, told := s.desk, "", words.T("The backup is now in use.")
	if d.Log != nil {
		kept, err = d.Log.Restore(ctx, backup, j.done)
	} else {
		// All that would use the log was set up without one.
		told = words.T("Close PDT Desk and start it again to use the restored log.")
		kept, err = storage.Restore(ctx, filepath.Join(d.DataDir, options.LogFile), backup, j.done)
	}
	if err != nil {
		return nil, err
	}
	if kept != "" {
		told += "\n" + words.F("The database that it replaced is kept as %s", kept)
	}
	contactsErr := d.Book.Reload()
	return func() {
		if d.Log == nil {
			d.LogFault = fault.New(os.ErrClosed, "the log has been restored; start PDT Desk again to use it")
		}
		s.restart()
		kit.Tell(d.Window, words.T("The backup was restored"), told)
		d.Fail(words.T("The contacts cannot be read"), contactsErr)
	}, nil
}
