package desk

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/options"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/radio/live"
	"pdtdesk/internal/radio/recording"
)

// described returns the flags that apply to an input, with the profile and the plan in force.
func (d *Desk) described(input workstation.Input) options.Source {
	input.Endless, input.Stdin = true, options.Interruptible(d.Context, os.Stdin)
	return options.Source{Input: input, Profile: cmp.Or(d.Flags.Profile, d.Settings.Profile), Plan: d.PlanName()}
}

// PlanName names the channel plan in force. It is empty for ePDT's.
func (d *Desk) PlanName() string { return cmp.Or(d.Flags.Plan, d.Settings.Plan) }

// Open plays an input. A source that is playing stays if the new one cannot be opened, unless both
// are live and may need the same dongle.
func (d *Desk) Open(input workstation.Input) {
	if d.Opening != "" || d.divertToClass(input) {
		return
	}
	var blocking *workstation.Player
	if d.Player != nil && d.State.Live && live.IsLive(input.Name) {
		blocking = d.swap(nil)
	}
	flags, opened := d.described(input), make(chan *workstation.Player, 1)
	d.Opening, d.opened = input.Name, opened
	d.Go(func() func() {
		var closeErr error
		if blocking != nil {
			closeErr = blocking.Close()
		}
		var alone Class
		loaded, err := flags.Load(input.Name)
		if err == nil {
			alone, err = d.practise(&loaded)
		}
		if err == nil {
			var player *workstation.Player
			if player, err = workstation.Play(loaded, d.Log); err == nil {
				opened <- player
			}
		}
		return func() {
			if d.Opening = ""; err == nil {
				if input.Shared == nil {
					d.setClass(alone)
				}
				d.retire(d.swap(<-opened))
			} else {
				d.refuse(input, err)
			}
			d.Fail(words.T("Not everything was saved"), closeErr)
		}
	})
}

func (d *Desk) swap(player *workstation.Player) (old *workstation.Player) {
	old, d.Player = d.Player, player
	d.Tuned, d.tunedByUser = false, false
	d.Console.Lesson = d.Class.opened
	d.Console.Follow(player)
	d.Pull()
	return old
}

func (d *Desk) retire(player *workstation.Player) {
	if player != nil {
		d.Go(func() func() {
			err := player.Close()
			return func() { d.Fail(words.T("Not everything was saved"), err) }
		})
	}
}

// CloseSource leaves the window with no source.
func (d *Desk) CloseSource() {
	if !d.divertToClass(workstation.Input{}) {
		d.setClass(Class{})
		d.retire(d.swap(nil))
	}
}

// Reopen starts the source again, with the settings as they now are.
func (d *Desk) Reopen() {
	if d.Player != nil && d.Player.Input().Name != workstation.StandardInput {
		d.Open(d.Player.Input())
	}
}

// SourceName names the source briefly. It is empty with none.
func (d *Desk) SourceName() string {
	switch source := d.State.Source; {
	case d.Player == nil:
		return ""
	case d.Player.Input().Name == workstation.Demo:
		return words.T("Demo")
	case d.Emulation() != nil:
		return words.ScenarioTitle(d.Emulation().Scenario)
	case source.Seekable:
		return filepath.Base(d.Player.Input().Name)
	default:
		return source.Name
	}
}

// OpenDropped plays the first of some files. Either file of a SigMF pair stands for both.
func (d *Desk) OpenDropped(files []fyne.URI) {
	if len(files) > 0 {
		d.Open(workstation.Input{Name: filepath.FromSlash(files[0].Path())})
	}
}

// OpenDemo plays the demo.
func (d *Desk) OpenDemo() { d.Open(workstation.Input{Name: workstation.Demo}) }

// ChooseRecording asks for a file, and plays it.
func (d *Desk) ChooseRecording() {
	folder, _ := os.Getwd()
	if d.State.Source.Seekable {
		folder, _ = filepath.Abs(filepath.Dir(d.Player.Input().Name))
	}
	kit.ChooseFile(d.Window, folder, func(path string) { d.Open(workstation.Input{Name: path}) })
}

// Emulation returns the emulated network that is the source, or nil.
func (d *Desk) Emulation() *workstation.Emulation {
	if d.Player == nil {
		return nil
	}
	return d.Player.Emulation()
}

// ChooseScenario asks for a scenario's file, and runs it. It starts where copies are saved.
func (d *Desk) ChooseScenario() {
	folder := filepath.Dir(d.Suggest("", ""))
	if d.Player != nil && workstation.IsScenarioFile(d.Player.Input().Name) {
		folder, _ = filepath.Abs(filepath.Dir(d.Player.Input().Name))
	}
	kit.ChooseFile(d.Window, folder, func(path string) { d.Open(workstation.Input{Name: path}) })
}

func (d *Desk) refuse(input workstation.Input, err error) {
	if errors.Is(err, recording.ErrNeedsRate) || errors.Is(err, recording.ErrNeedsFormat) {
		d.describe(input, kit.Sentence(words.Error(err)))
	} else {
		d.Fail(words.T("The source cannot be opened"), err)
	}
}

// DescribeRecording lets the user correct how the open file is read.
func (d *Desk) DescribeRecording() {
	if !d.State.Source.Seekable {
		d.Notify(words.T("Open a recording first."))
		return
	}
	d.describe(d.Player.Input(), words.T("Leave a field empty to take it from the file."))
}

func (d *Desk) describe(input workstation.Input, why string) {
	fromFile := words.T("From the file")
	format := widget.NewSelect(append([]string{fromFile}, recording.Formats()...), nil)
	format.Selected = cmp.Or(input.Format, fromFile)
	rate, centre := kit.NewEntry(hertzText(input.Rate), "2.048M"), kit.NewEntry(hertzText(input.CentreHz), "382.0875M")
	kit.Ask(d.Window, words.T("How was it recorded?"), why, words.T("Open"), []*widget.FormItem{
		{Text: words.T("Sample rate"), Widget: rate, HintText: words.T("Samples a second. The default of rtl_sdr is 2.048M.")},
		{Text: words.T("Format"), Widget: format, HintText: words.T("rtl_sdr writes cu8, and gqrx cf32. Discriminator audio is disc.")},
		{Text: words.T("Centre frequency"), Widget: centre, HintText: words.T("Without it, carriers are shown by their offsets.")},
	}, func() (err error) {
		if input.Format = format.Selected; format.Selected == fromFile {
			input.Format = ""
		}
		if input.Rate, err = parseHertz(rate.Text); err != nil {
			return err
		}
		if input.CentreHz, err = parseHertz(centre.Text); err == nil {
			d.Open(input)
		}
		return err
	})
}

func hertzText(hz float64) string {
	if hz == 0 {
		return ""
	}
	return strconv.FormatFloat(hz/1e6, 'f', -1, 64) + "M"
}

func parseHertz(text string) (float64, error) {
	if strings.TrimSpace(text) == "" {
		return 0, nil
	}
	return recording.ParseHz(text)
}
