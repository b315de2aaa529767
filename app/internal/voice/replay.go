package voice

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"pdtdesk/internal/audio"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/sheet"
	"pdtdesk/internal/textfile"
)

// The endings of the files that a replay is saved as.
const (
	SoundFile  = ".wav"
	FramesFile = ".frames"
)

// Replay is a stored recording, and what of it can be heard.
type Replay struct {
	recording Recording
	Samples   []int16
	// LeftOut tells why some or all of the call is not in Samples.
	LeftOut error
}

// NewReplay decodes a recording as the log stores it. That can take seconds.
func NewReplay(ctx context.Context, packed []byte, means Means) *Replay {
	r := &Replay{}
	if r.recording, r.LeftOut = Unpack(packed); r.LeftOut == nil {
		r.Samples, r.LeftOut = r.recording.Sound(ctx, means)
	}
	return r
}

func endingOf(path string) string { return strings.ToLower(filepath.Ext(path)) }

// CheckFile tells why the replay cannot be saved under a name, if so.
func (r *Replay) CheckFile(path string) error {
	switch ending := endingOf(path); {
	case ending != SoundFile && ending != FramesFile:
		return fault.New(errors.ErrUnsupported, "the name must end in .wav or .frames")
	case r.recording == nil, ending == SoundFile && len(r.Samples) == 0:
		return r.LeftOut
	}
	return nil
}

// Save writes the sound or the untouched frames, by the path's ending.
func (r *Replay) Save(path string) error {
	if err := r.CheckFile(path); err != nil {
		return err
	}
	return sheet.Explain(path, textfile.Replace(path, func(file *os.File) error {
		if endingOf(path) == FramesFile {
			return r.recording.WriteFrames(file)
		}
		return audio.WriteWAV(file, r.Samples)
	}))
}
