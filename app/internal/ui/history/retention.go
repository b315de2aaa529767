package history

import (
	"cmp"
	"context"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2/widget"
	"golang.org/x/text/width"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/storage"
)

func (s *Screen) pruneRegularly() {
	d := s.desk
	if d.Log == nil {
		return
	}
	d.Go(func() func() {
		d.Log.PruneRegularly(d.Context, func(err error) {
			d.Post(func() { d.Notify(words.F("Old events were not removed: %s", words.Error(err))) })
		})
		return func() {}
	})
}

func (s *Screen) askRetention() {
	d := s.desk
	days, err := d.Log.Retention()
	if err != nil {
		d.Fail(words.T("The log cannot be read."), err)
		return
	}
	field := kit.NewEntry("", words.T("Leave it empty to keep everything"))
	if days > 0 {
		field.Text = strconv.Itoa(days)
	}
	explanation := words.T("Older events and their recordings are removed, now and every hour. Events with notes, the contacts and your own messages are always kept.")
	kit.Ask(d.Window, words.T("Retention"), explanation, words.T("Apply"), []*widget.FormItem{widget.NewFormItem(words.T("Days to keep"), field)}, func() error {
		days, err := strconv.Atoi(cmp.Or(strings.TrimSpace(width.Fold.String(field.Text)), "0"))
		if err != nil {
			days = -1
		}
		if err := storage.CheckRetention(days); err != nil {
			return err
		}
		s.confirmRetention(days)
		return nil
	})
}

// confirmRetention asks before anything is lost, and says how much would be.
func (s *Screen) confirmRetention(days int) {
	d := s.desk
	startJob(d, words.T("Retention"), words.T("The log cannot be read."), func(ctx context.Context, _ *job) (func(), error) {
		expired, err := d.Log.Expired(ctx, time.Now(), days)
		if err != nil {
			return nil, err
		} else if expired == 0 {
			return func() { s.retain(days) }, nil
		}
		return func() {
			warning := words.F("Events older than %d days: %d. Only a backup can bring them back.", days, expired)
			kit.Ask(d.Window, words.T("Remove old events?"), warning, words.T("Remove"), nil, func() error {
				s.retain(days)
				return nil
			})
		}, nil
	})
}

func (s *Screen) retain(days int) {
	d := s.desk
	startJob(d, words.T("Retention"), words.T("Old events cannot be removed"), func(ctx context.Context, j *job) (func(), error) {
		if err := d.Log.SetRetention(days); err != nil {
			return nil, err
		}
		removed, err := d.Log.Prune(ctx, time.Now(), j.done)
		return func() {
			if s.restart(); days == 0 {
				d.Notify(words.T("Every event is now kept."))
			} else {
				d.Notify(words.F("Events are now kept for %d days. Removed: %d", days, removed))
			}
		}, err
	})
}
