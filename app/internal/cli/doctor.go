package cli

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/doctor"
	"pdtdesk/app/internal/options"
	"pdtdesk/app/internal/words"
)

func (s *session) doctorCommand() *cobra.Command {
	var dataDir, language string
	command := &cobra.Command{
		Use:   "doctor",
		Short: "Check OpenGL, sound, the vocoder, the SDR driver, serial ports and the database",
		Long: "Check that this computer has what PDT Desk needs, and say how to mend what it lacks.\n" +
			"A failed check exits 1. What is optional, or not plugged in, is only a warning.",
		Args: func(command *cobra.Command, args []string) error {
			return cmp.Or(cobra.NoArgs(command, args), checkLanguage(language))
		},
		RunE: failing(func(ctx context.Context, _ []string) error {
			words.Use(language)
			defer words.Use(words.English)
			results := doctor.Examine(ctx, doctor.Patient{
				DataDir: dataDir, LogPath: cmp.Or(s.dbPath, filepath.Join(dataDir, options.LogFile)), Window: doctor.WindowBeside(),
			})
			if ctx.Err() != nil {
				return ctx.Err()
			}
			return s.printResults(results)
		}),
	}
	command.Flags().StringVar(&dataDir, "data", options.DataDir(), "the window's data `DIR`")
	command.Flags().StringVar(&language, "lang", words.English, "the `LANGUAGE`: zh or en")
	return command
}

func checkLanguage(language string) error {
	if language != words.English && language != words.Chinese {
		return fmt.Errorf("--lang takes zh or en, not %q", language)
	}
	return nil
}

func (s *session) printResults(results []doctor.Result) error {
	var failed []string
	for _, r := range results {
		text := fmt.Sprintf("%-8s %s: %s", r.Status, r.Title, r.Found)
		if r.Mend != "" {
			text += "\n         " + r.Mend
		}
		if s.conclude(struct {
			Event string `json:"event"`
			doctor.Result
		}{"check", r}, "%s", text); r.Status == doctor.Failed {
			failed = append(failed, r.Check)
		}
	}
	if len(failed) > 0 {
		return fmt.Errorf("these checks failed: %s", strings.Join(failed, ", "))
	}
	return nil
}
