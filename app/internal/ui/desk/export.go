package desk

import (
	"context"
	"errors"

	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/sitereport"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/storage"
)

// ExportReport asks where to write a site report of the source as it now stands.
func (d *Desk) ExportReport() {
	player := d.Player
	if player == nil {
		d.Notify(words.T("Open a source first."))
		return
	}
	explanation := words.T("One HTML file with the spectrum, each carrier's figures, the warnings and the calls. It opens in any browser.")
	kit.AskWhereToSave(d.Window, words.T("Site report"), explanation, d.Suggest("site-report", ".html"), func(path string) error {
		err := sitereport.Save(path, player.Findings())
		if err == nil {
			d.Notify(words.F("Saved %s", path))
		}
		return err
	})
}

// ExportLog asks where to write the events that a query chooses.
func (d *Desk) ExportLog(query storage.Query) {
	explanation := words.T("All that matches the search is written. End the name in .csv for a spreadsheet, or .jsonl for scripts.")
	kit.AskWhereToSave(d.Window, words.T("Export the log"), explanation, d.Suggest("log", ".csv"), func(path string) error {
		if err := report.CheckExportName(path); err != nil {
			return err
		}
		// The progress is shown once this dialog has gone.
		d.Post(func() { d.exportLog(query, path) })
		return nil
	})
}

func (d *Desk) exportLog(query storage.Query, path string) {
	ctx, cancel := context.WithCancel(d.Context)
	done := d.showBusy(words.T("Export the log"), cancel)
	d.Go(func() func() {
		count, err := report.Export(ctx, d.Log, query, path)
		return func() {
			if done(); err == nil {
				d.Notify(words.F("Wrote %d events to %s", count, path))
			} else if !errors.Is(err, context.Canceled) {
				d.Fail(words.T("The log cannot be exported"), err)
			}
		}
	})
}

// showBusy shows that work is under way, until the user cancels it or done is called.
func (d *Desk) showBusy(title string, cancel func()) (done func()) {
	bar := widget.NewProgressBarInfinite()
	box := dialog.NewCustom(title, words.T("Cancel"), kit.Wide(360, bar), d.Window)
	box.SetOnClosed(func() {
		bar.Stop()
		cancel()
	})
	kit.Show(box)
	return box.Hide
}
