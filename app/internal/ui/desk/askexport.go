package desk

import (
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
)

// AskExport asks for a name that check accepts, and then writes the file away from the screens.
// Failure is the title for telling that it could not be.
func (d *Desk) AskExport(title, explanation, failure, suggested string, check, write func(path string) error) {
	kit.AskWhereToSave(d.Window, title, explanation, suggested, func(path string) error {
		if err := check(path); err != nil {
			return err
		}
		d.Notify(words.T("Saving…"))
		d.Go(func() func() {
			err := write(path)
			return func() {
				if d.Notify(""); err == nil {
					d.Notify(words.F("Saved %s", path))
				}
				d.Fail(failure, err)
			}
		})
		return nil
	})
}
