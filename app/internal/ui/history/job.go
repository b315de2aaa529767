package history

import (
	"context"
	"errors"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

// progressEvery keeps the figures readable, and few: Fyne holds each drawn text for a minute.
const progressEvery = 200 * time.Millisecond

// job is long work under a dialog that shows its progress and cancels it.
type job struct {
	desk    *desk.Desk
	bar     *widget.ProgressBar
	endless *widget.ProgressBarInfinite
	count   *kit.Line
	// toldAt belongs to the goroutine that does the work.
	toldAt time.Time
}

// startJob runs work away from the screens, once the dialog that asked for it has gone. What work
// returns then runs among them, whatever its error; failure is the title for telling of that.
func startJob(d *desk.Desk, title, failure string, work func(context.Context, *job) (then func(), err error)) {
	d.Post(func() {
		j := &job{desk: d, bar: widget.NewProgressBar(), endless: widget.NewProgressBarInfinite(), count: kit.NewLine("", look.Colours.Muted)}
		j.bar.Hide()
		ctx, cancel := context.WithCancel(d.Context)
		content := container.NewVBox(kit.Wide(400, container.NewStack(j.bar, j.endless)), j.count.Aligned(fyne.TextAlignCenter))
		box := dialog.NewCustom(title, words.T("Cancel"), content, d.Window)
		box.SetOnClosed(func() {
			j.endless.Stop()
			cancel()
		})
		kit.Show(box)
		d.Go(func() func() {
			then, err := work(ctx, j)
			return func() {
				if box.Hide(); errors.Is(err, context.Canceled) {
					d.Notify(words.Join(title, words.T("Cancelled")))
				} else {
					d.Fail(failure, err)
				}
				if then != nil {
					then()
				}
			}
		})
	})
}

// done shows what fraction of the work is done.
func (j *job) done(fraction float64) {
	j.tell(func() {
		j.endless.Hide()
		j.bar.Show()
		j.bar.SetValue(fraction)
	})
}

// wrote is for work whose length is not known.
func (j *job) wrote(events int) {
	j.tell(func() { j.count.SetText(words.F("Events written: %d", events)) })
}

func (j *job) tell(show func()) {
	if time.Since(j.toldAt) >= progressEvery {
		j.toldAt = time.Now()
		j.desk.Post(show)
	}
}
