package ui

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/options"
	"pdtdesk/app/internal/settings"
	"pdtdesk/app/internal/ui/plot"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/radio/live/livetest"
	"pdtdesk/internal/reference"
)

func TestMonitorInspectsFiltersAndSeeks(t *testing.T) {
	u := newUser(t, request{})
	u.see("Choose what to monitor", "No source")
	u.desk.OpenDropped([]fyne.URI{storage.NewFileURI(reference.Path(t, "captures/dmr_tier3_control_48k.sigmf-data"))})
	u.see("0:02.3 / 0:02.3", "LAI 0x101 · zone 0 · colour 10", "restricted access · grants 4", "Data call 9995 9999 grant only · channel 22")

	u.fill("Filter", "GRANT -42")
	u.seeNo("C_AHOY")
	u.tap("channel 22 · slot 2")
	u.see("16–27 channel 22 (0x16)", "restricted site")

	find(u, func(*widget.Slider) bool { return true }).SetValue(seekSteps / 2)
	u.seeNo("channel 42")
	u.see("channel 42")

	u.tap("Log")
	u.fill("Search", "数据呼叫")
	u.see("Found: 2")
	u.tap("grant only · channel 22")
	u.see("From: 9995", "Frequency: 460.1375 MHz")
	u.press("Export…")
	u.press("Save")
	u.see("Wrote 2 events")
}

func TestAMissingRateIsAskedFor(t *testing.T) {
	path := filepath.Join(t.TempDir(), "capture.cf32")
	samples := reference.Read(t, "captures/dmr_tier3_control_48k.sigmf-data")
	if err := os.WriteFile(path, samples[:8*24000+3], 0o600); err != nil {
		t.Fatal(err)
	}
	u := newUser(t, request{source: path})
	u.see("How was it recorded?", "--rate")
	u.fill("2.048M", "quick")
	u.press("Open")
	u.see(`"quick" is not a frequency or a rate`)
	u.fill("2.048M", "４８k")
	u.press("Open")
	u.see("truncated after 0.50 s", "is kept", "PD_GRANT")
}

func TestAFileThatCannotBeOpenedLeavesTheSourcePlaying(t *testing.T) {
	u := newUser(t, request{source: "demo"})
	u.see("SIMULATED")
	u.desk.OpenDropped([]fyne.URI{storage.NewFileURI(filepath.Join(t.TempDir(), "absent.wav"))})
	u.see("does not exist")
	u.typeKey(fyne.KeyEscape)
	u.see("SIMULATED", "385.3875 MHz · channel 2191", "PDT (stand-in)")
}

func TestDemoIsTunedRecordedAndSurveyed(t *testing.T) {
	u := newUser(t, request{source: "demo"})
	u.press("Record")
	u.see("Group call command everyone", "On air")
	u.press("Stop recording")
	u.press("Save the last 30 s")
	u.see("Saved ")
	if files, _ := filepath.Glob(filepath.Join(u.desk.RecordingsDir(), "*.sigmf-meta")); len(files) != 2 {
		t.Errorf("the recordings are %v", files)
	}

	// The band is 288 kHz wide, and this carrier 50 kHz above its centre.
	spectrum := find(u, func(*plot.Spectrum) bool { return true })
	test.TapAt(spectrum, fyne.NewPos(plot.SpectrumMargin+(spectrum.Size().Width-plot.SpectrumMargin)*(0.5+50.0/288), 30))
	u.see("385.5375 MHz · channel 2203")

	u.tap("Band")
	u.see("5 of 39 channels", "385.3875 2191 Control LAI 0x412 · zone 1 5", "385.5875 MHz: wrong deviation")
	u.tap("Planner")
	u.press("Use the carriers heard")
	u.see("385.5375 and 385.5875 are only 50 kHz apart")
}

func TestPlannerChecksAndProposes(t *testing.T) {
	u := newUser(t, request{screen: "planner"})
	u.press("Propose")
	u.see("Groups found", "Clean:")
	list := find(u, func(e *widget.Entry) bool { return e.MultiLine })
	list.SetText("382.5, 383 383.5")
	u.see("Not usable", "2 × 383.0000 – 382.5000 falls on 383.5000")
	list.SetText("1927 x")
	u.see(`"x" is neither a channel`)
}

func TestADongleStartsByItselfAndResumes(t *testing.T) {
	u := newUser(t, request{})
	u.press("Receiver…")
	u.see("not installed")
	u.press("Cancel")

	library := livetest.NewLibrary(t)
	u.desk.WatchDongles()
	library.Plug(0, "A")
	u.see("LIVE", "covers 26 of 39 channels")
	library.Unplug(0)
	u.see("is unplugged", "resumes by itself")
	library.Plug(0, "A")
	u.seeNo("is unplugged")
	library.Plug(1, "B")
	u.see("covers 39 of 39 channels")
}

func TestAWrongSettingIsRefused(t *testing.T) {
	u := newUser(t, request{screen: "settings"})
	profile := find(u, func(e *widget.SelectEntry) bool { return e.PlaceHolder == "By frequency" })
	profile.SetText("tetra")
	u.press("Apply")
	u.see("There is no profile tetra")
	u.press("Close")
	profile.SetText("dmr")
	u.press("Apply")
	if kept, err := settings.Load(u.desk.DataDir); kept.Profile != "dmr" || err != nil {
		t.Errorf("the settings are %+v: %v", kept, err)
	}
}

func TestADamagedLogIsToldOfAndLeftAlone(t *testing.T) {
	folder := t.TempDir()
	path, junk := filepath.Join(folder, options.LogFile), strings.Repeat("not a database ", 100)
	if err := os.WriteFile(path, []byte(junk), 0o600); err != nil {
		t.Fatal(err)
	}
	u := newUser(t, request{dataDir: folder, source: "demo"})
	u.see("Not everything is being saved", "Not saving", "C_ACKD")
	u.tap("Log")
	u.see("The log cannot be read.")
	if kept, _ := os.ReadFile(path); string(kept) != junk {
		t.Error("the file was changed")
	}
}

func TestEveryScreenIsInChineseAndFitsASmallLaptop(t *testing.T) {
	u := newUser(t, request{language: words.Chinese, source: "demo"})
	u.see("组呼", "演练：河堤出现管涌")
	names := strings.Fields("grant aloha epdt pdt dmr demo development ppm pdtctl mobile pty beidou emulate")
	for i, place := range u.places {
		if u.show(i); place.name == "log" {
			u.fill("", "登记")
			u.see("登记成功")
		}
		for _, word := range regexp.MustCompile(`\b[a-z]{3,}\b`).FindAllString(regexp.MustCompile(`\S*/\S*`).ReplaceAllString(u.text(), ""), -1) {
			if !slices.Contains(names, word) && place.name != "settings" {
				t.Errorf("%s shows %q", place.name, word)
			}
		}
		if least := u.desk.Window.Content().MinSize(); least.Width > 1280 || least.Height > 640 {
			t.Errorf("%s needs %v", place.name, least)
		}
	}
}

func TestWrongUsageOpensNoWindow(t *testing.T) {
	for args, says := range map[string]string{"--lang fr": "zh or en", "--screen radar": "monitor, band", "a b": "one SOURCE", "--rate x": "2.4M"} {
		var out strings.Builder
		if code := Main(strings.Fields(args), &out, &out, nil); code != 2 || !strings.Contains(out.String(), says) {
			t.Errorf("%s: exit %d: %s", args, code, out.String())
		}
	}
}
