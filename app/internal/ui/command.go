package ui

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"github.com/spf13/cobra"

	"pdtdesk/app/internal/crash"
	"pdtdesk/app/internal/doctor"
	"pdtdesk/app/internal/options"
	"pdtdesk/app/internal/version"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/audio"
	"pdtdesk/internal/audio/device"
)

const program = "pdtdesk"

// request is the command line. All but dataDir may be empty.
type request struct {
	dataDir, language, screen, source string
	flags                             options.Source
	sound                             audio.System
	// undirected is a start with neither a source nor a screen.
	undirected bool
}

// Main runs pdtdesk and returns its exit code. It makes the application only for a window.
func Main(args []string, out, errOut io.Writer, newApp func() (fyne.App, error)) int {
	var r request
	var failure error
	command := &cobra.Command{
		Use: "pdtdesk [SOURCE]", Version: version.Version, SilenceUsage: true, SilenceErrors: true,
		Long: "PDT Desk's window. SOURCE is a file, - for standard input, demo, sim:NAME, a scenario's .toml file,\n" +
			"rtlsdr://INDEX, rtlsdr://all or rtl_tcp://HOST:PORT.\nWith none, it starts on the RTL-SDR dongles as soon as one is plugged in.",
		Args: func(_ *cobra.Command, sources []string) error { return r.accept(sources) },
		Run: func(command *cobra.Command, _ []string) {
			if failure = needDisplay(); failure == nil {
				r.sound = device.PortAudio()
				r.undirected = r.source == "" && !command.Flags().Changed("screen")
				cleanEnd := crash.Watch(r.dataDir, program)
				failure = run(newApp, r)
				cleanEnd()
			}
		},
	}
	command.Flags().StringVar(&r.dataDir, "data", options.DataDir(), "the `DIR` for the log, the settings and recordings")
	command.Flags().StringVar(&r.language, "lang", "", "the `LANGUAGE`: zh or en (default: the setting, or else the system's)")
	command.Flags().StringVar(&r.screen, "screen", "monitor", "the first screen's `NAME`: "+strings.Join(screenNames(), ", "))
	r.flags.AddFlags(command.Flags())
	// Cobra would otherwise refuse a start by double click on Windows.
	cobra.MousetrapHelpText = ""
	command.SetArgs(args)
	command.SetOut(out)
	if err := command.Execute(); err != nil {
		fmt.Fprintf(errOut, "pdtdesk: %v\nSee pdtdesk --help.\n", err)
		return 2
	} else if failure != nil {
		fmt.Fprintln(errOut, "pdtdesk:", failure)
		return 1
	}
	return 0
}

func (r *request) accept(sources []string) error {
	r.screen, r.language, r.source = strings.ToLower(r.screen), strings.ToLower(r.language), strings.Join(sources, ",")
	switch {
	case !slices.Contains([]string{"", words.Chinese, words.English}, r.language):
		return fmt.Errorf("--lang takes zh or en, not %q", r.language)
	case !slices.Contains(screenNames(), r.screen):
		return fmt.Errorf("--screen takes %s, not %q", strings.Join(screenNames(), ", "), r.screen)
	case len(sources) > 1 && !options.AllLive(sources):
		return fmt.Errorf("give one SOURCE, not %d", len(sources))
	}
	return nil
}

func needDisplay() error {
	if doctor.NoDisplay() {
		return errors.New("there is no display (DISPLAY is not set); pdtctl decode works without one")
	}
	return nil
}
