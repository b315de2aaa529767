package desk

import (
	"time"

	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
)

// silentAfter is when a carrier's figures are shown as old.
const silentAfter = 2 * time.Second

// Silence says for how long a carrier has not been heard. It is empty for one that is on the air,
// and once the source has ended.
func (d *Desk) Silence(c *workstation.Carrier) string {
	if quiet := d.State.Time - c.LastHeard; !d.State.Ended && quiet > silentAfter {
		return words.F("silent for %.0f s", quiet.Seconds())
	}
	return ""
}

// CanPause is false for a live source, which would lose its samples.
func (d *Desk) CanPause() bool {
	return d.Player != nil && !d.State.Live && d.Player.Input().Shared == nil && (d.State.Source.Seekable || !d.State.Ended)
}

// TogglePause pauses or plays. At the end of a file it starts again.
func (d *Desk) TogglePause() {
	switch {
	case d.Class.Lesson() != nil:
		d.Notify(words.T("A class or a drill cannot be paused."))
	case !d.CanPause():
		d.Notify(words.T("Only a recording or an emulated network can be paused."))
	case d.State.Ended:
		d.Replay()
	default:
		d.Player.Pause(!d.State.Paused)
		d.Pull()
	}
}

// Replay plays a file from its start.
func (d *Desk) Replay() {
	if d.SeekTo(0); d.State.Source.Seekable {
		d.Player.Pause(false)
	}
}

// SeekTo moves within a file.
func (d *Desk) SeekTo(to time.Duration) {
	if !d.State.Source.Seekable {
		d.Notify(words.T("Open a recording first."))
		return
	}
	d.Player.SeekTo(to)
	d.Pull()
}
