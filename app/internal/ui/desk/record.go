package desk

import (
	"os"
	"path/filepath"
	"strings"
	"time"

	"pdtdesk/app/internal/words"
)

// RecordingsDir is where the window records.
func (d *Desk) RecordingsDir() string { return filepath.Join(d.DataDir, "recordings") }

// newRecording names a file at once, since what is worth recording does not wait for a dialog.
func (d *Desk) newRecording(kind string) (string, error) {
	name := kind + "-" + strings.ReplaceAll(time.Now().Format("20060102-150405.000"), ".", "-")
	return filepath.Join(d.RecordingsDir(), name), os.MkdirAll(d.RecordingsDir(), 0o700)
}

// CanRecord is false for a file, which is a recording already, and for a source without IQ.
func (d *Desk) CanRecord() bool { return len(d.State.Tuners) > 0 && !d.State.Source.Seekable }

// ToggleRecording starts or stops recording the stream.
func (d *Desk) ToggleRecording() {
	if !d.CanRecord() {
		d.Notify(words.T("Only a live source or an emulated network can be recorded."))
		return
	}
	if d.State.Recording {
		d.Fail(words.T("The recording is not whole"), d.Player.StopRecording())
		d.Notify(words.F("Recorded in %s", d.RecordingsDir()))
	} else if path, err := d.newRecording("recording"); err != nil {
		d.Fail(words.T("The source cannot be recorded"), err)
	} else {
		paths, err := d.Player.Record(path)
		if d.Fail(words.T("The source cannot be recorded"), err); err == nil {
			d.Notify(words.F("Recording to %s", strings.Join(paths, ", ")))
		}
	}
	d.Pull()
}

// SaveRecent writes the stream's last seconds.
func (d *Desk) SaveRecent() {
	if !d.CanRecord() {
		d.Notify(words.T("Only a live source or an emulated network can be recorded."))
		return
	}
	player := d.Player
	d.Notify(words.T("Saving…"))
	d.Go(func() func() {
		var paths []string
		path, err := d.newRecording("last-30s")
		if err == nil {
			paths, err = player.SaveRecent(path)
		}
		return func() {
			if d.Fail(words.T("The source cannot be recorded"), err); err == nil {
				d.Notify(words.F("Saved %s", strings.Join(paths, ", ")))
			}
		}
	})
}
