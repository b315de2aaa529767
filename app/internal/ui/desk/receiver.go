package desk

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2/widget"
	"golang.org/x/text/width"

	"pdtdesk/app/internal/options"
	"pdtdesk/app/internal/settings"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/live"
	"pdtdesk/internal/radio/plan"
	"pdtdesk/internal/radio/recording"
)

func receiverInput(name string, r settings.Receiver, biasTee bool) workstation.Input {
	return workstation.Input{
		Name: name, Options: recording.Options{Rate: r.Rate, CentreHz: r.CentreHz},
		Dongle: workstation.Dongle{GainDB: r.GainDB, PPM: r.PPM, BiasTee: biasTee},
	}
}

// WatchDongles plays the dongles, as they were last set, when one more is plugged in. It leaves
// alone a file, a server or a recording in progress.
func (d *Desk) WatchDongles() {
	d.work.Go(func() {
		tick := time.NewTicker(2 * time.Second)
		defer tick.Stop()
		for before := 0; d.Context.Err() == nil; {
			count := live.Count()
			if count > before {
				d.Post(func() { d.noteDongles(count) })
			}
			before = count
			select {
			case <-tick.C:
			case <-d.Context.Done():
			}
		}
	})
}

func (d *Desk) noteDongles(count int) {
	r := d.Settings.Receiver
	if count > 1 {
		r.CentreHz = 0
	}
	switch onAll := d.Player != nil && d.Player.Input().Name == workstation.AllDongles; {
	case d.Player == nil, onAll && count > len(d.State.Tuners) && len(d.State.Uncovered) > 0 && !d.State.Recording:
		d.Open(receiverInput(workstation.AllDongles, r, false))
	case !d.State.Live:
		d.Notify(words.T("An RTL-SDR is plugged in. Press Receiver to use it."))
	}
}

// ChooseReceiver asks which live source to play, and how.
func (d *Desk) ChooseReceiver() {
	d.Go(func() func() {
		devices, err := live.Devices()
		return func() { d.askReceiver(devices, err) }
	})
}

func (d *Desk) askReceiver(devices []live.Device, driverErr error) {
	last := d.Settings.Receiver
	choices, names := []string{words.T("Every RTL-SDR plugged in")}, []string{workstation.AllDongles}
	for _, device := range devices {
		choices, names = append(choices, fmt.Sprintf("%d: %s %s", device.Index, device.Name, device.Serial)), append(names, fmt.Sprint("rtlsdr://", device.Index))
	}
	choices = append(choices, words.T("An rtl_tcp server"))
	server := kit.NewEntry(last.Server, "127.0.0.1:1234")
	source := widget.NewSelect(choices, func(choice string) { kit.EnableIf(choice == choices[len(names)], server) })
	if source.SetSelectedIndex(0); len(devices) == 0 && last.Server != "" {
		source.SetSelectedIndex(len(names))
	}
	centre, rate := kit.NewEntry(hertzText(last.CentreHz), words.T("Chosen from the channel plan")), kit.NewEntry(hertzText(last.Rate), hertzText(plan.DefaultRate))
	gain, ppm := kit.NewEntry("", words.T("Automatic")), kit.NewEntry(strconv.Itoa(last.PPM), "0")
	if last.GainDB != nil {
		gain.Text = fmt.Sprint(*last.GainDB)
	}
	biasTee := widget.NewCheck(words.T("Put power on the antenna socket"), nil)

	found := words.F("RTL-SDR dongles plugged in: %d. Nothing below needs to be set.", len(devices))
	if driverErr != nil {
		found = kit.Sentence(words.Error(driverErr))
	} else if len(devices) == 0 {
		found = words.T("No RTL-SDR is plugged in. Plug one in, or use an rtl_tcp server.")
	}
	kit.Ask(d.Window, words.T("Live receiver"), found, words.T("Start"), []*widget.FormItem{
		{Text: words.T("Receiver"), Widget: source}, {Text: words.T("Server"), Widget: server},
		{Text: words.T("Centre frequency"), Widget: centre}, {Text: words.T("Sample rate"), Widget: rate},
		{Text: words.T("Gain, dB"), Widget: gain}, {Text: words.T("Correction, ppm"), Widget: ppm}, {Text: words.T("Bias tee"), Widget: biasTee},
	}, func() error {
		r, err := readReceiver(server.Text, centre.Text, rate.Text, gain.Text, ppm.Text)
		if err != nil {
			return err
		}
		d.Settings.Receiver = r
		d.SaveSettings()
		d.Open(receiverInput(append(names, serverNames(cmp.Or(r.Server, server.PlaceHolder)))[source.SelectedIndex()], r, biasTee.Checked))
		return nil
	})
}

func serverNames(typed string) string {
	const scheme = "rtl_tcp://"
	return scheme + strings.Join(strings.FieldsFunc(strings.ReplaceAll(typed, scheme, ""), func(r rune) bool { return r == ',' || r == ' ' }), ","+scheme)
}

func readReceiver(server, centre, rate, gain, ppm string) (r settings.Receiver, err error) {
	r.Server = strings.TrimSpace(width.Fold.String(server))
	if r.CentreHz, err = parseHertz(centre); err != nil {
		return r, err
	}
	if r.Rate, err = parseHertz(rate); err != nil {
		return r, err
	}
	if r.GainDB, err = options.ParseGain(gain); err != nil {
		return r, err
	}
	if r.PPM, err = strconv.Atoi(cmp.Or(strings.TrimSpace(width.Fold.String(ppm)), "0")); err != nil {
		return r, fault.New(err, "the correction is a whole number of ppm, not %q", ppm)
	}
	return r, live.Settings{
		CentreHz: cmp.Or(r.CentreHz, live.MinCentreHz), Rate: cmp.Or(r.Rate, plan.DefaultRate), GainDB: r.GainDB, PPM: r.PPM,
	}.Validate()
}
