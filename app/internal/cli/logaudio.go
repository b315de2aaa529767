package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/voice"
	"pdtdesk/internal/storage"
)

func (l *logging) audioCommand() *cobra.Command {
	var (
		id    int64
		means voice.Means
	)
	command := &cobra.Command{
		Use:     "audio ID FILE",
		Short:   "Write a call's recording as sound to a .wav file, or as untouched vocoder frames to a .frames file",
		Example: "  pdtctl log audio 42 call.wav\n  pdtctl log audio 42 call.frames",
		Args: func(_ *cobra.Command, args []string) (err error) {
			if len(args) != 2 {
				return errors.New("give an ID and a FILE")
			}
			id, err = eventID(args[0])
			return err
		},
		RunE: l.withLog(func(ctx context.Context, db *storage.DB, args []string) error {
			return l.saveAudio(ctx, db, id, args[1], means)
		}),
	}
	command.Flags().StringVar(&means.Plugin, "plugin", "", "the vocoder plug-in `PROGRAM` for NVOC or AMBE")
	command.Flags().StringArrayVar(&means.Keys, "key", nil, "the `PHRASE` of an emulated radio's end-to-end key; may be repeated")
	return command
}

func (l *logging) saveAudio(ctx context.Context, db *storage.DB, id int64, path string, means voice.Means) error {
	packed, err := db.Speech(id)
	if err = errors.Join(err, db.CheckTarget(path)); err != nil {
		return err
	} else if packed == nil {
		return fmt.Errorf("event %d has no recording; log search --kind call marks those that are recorded", id)
	}
	replay := voice.NewReplay(ctx, packed, means)
	if err := ctx.Err(); err != nil {
		return err
	} else if err := replay.Save(path); err != nil {
		return err
	}
	if replay.LeftOut != nil {
		fmt.Fprintf(l.errOut, "Not all of it can be played: %v.\n", replay.LeftOut)
	}
	l.conclude(map[string]any{"event": "audio", "id": id, "file": path}, "Wrote %s.", path)
	return nil
}
