//go:build unix

package doctor

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pdtdesk/app/internal/settings"
	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/radio/live"
	"pdtdesk/internal/radio/live/livetest"
	"pdtdesk/internal/storage"
)

func examining(t *testing.T, system string) *examination {
	dir := t.TempDir()
	return &examination{Patient: Patient{DataDir: dir, LogPath: filepath.Join(dir, "log.db")}, ctx: t.Context(), system: system}
}

func want(t *testing.T, r Result, status Status, found, mend string) {
	t.Helper()
	if r.Status != status || !strings.Contains(r.Found, found) || !strings.Contains(r.Mend, mend) {
		t.Errorf("got %+v, want %s with %q and %q", r, status, found, mend)
	}
}

func write(t *testing.T, path, text string) string {
	if err := os.WriteFile(path, []byte(text), 0o700); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestWhatTheWindowAnswers(t *testing.T) {
	t.Setenv("DISPLAY", ":0")
	e := examining(t, "linux")
	want(t, e.openGL(), Warning, "not checked", "one folder")
	answering := func(script string) { e.Window = write(t, filepath.Join(t.TempDir(), "pdtdesk"), "#!/bin/sh\n"+script) }

	answering(`echo noise; echo '{"Driver":"4.6, Radeon","Outputs":["a"],"Inputs":["b"]}'`)
	want(t, e.openGL(), OK, "Radeon", "")
	want(t, e.sound(), OK, "speakers: 1", "")
	e.settings.Sound.Microphone = "headset"
	want(t, e.sound(), Warning, "headset", "choose another")

	answering(`echo '{"Fault":"no GLX"}'`)
	want(t, e.openGL(), Failed, "no GLX", "apt install libgl1-mesa-dri")
	want(t, e.sound(), Failed, "no GLX", "PulseAudio")
	e.system = "windows"
	want(t, e.openGL(), Failed, "no GLX", "opengl32.dll")

	e.system = "linux"
	answering(`echo 'pdtdesk: error while loading shared libraries: libGL.so.1: cannot open' >&2; exit 127`)
	want(t, e.openGL(), Failed, "libGL.so.1", "apt install libgl1 ")
	answering(`kill -SEGV $$`)
	want(t, e.openGL(), Failed, "segmentation", "mesa")
}

func TestAMissingLibraryIsNamedWithWhatItAdds(t *testing.T) {
	for system, told := range map[string][2]string{
		"linux": {"libcodec2.so", "apt install codec2"}, "windows": {"libcodec2.dll", "beside pdtdesk.exe"}, "darwin": {"libcodec2.dylib", "brew install codec2"},
	} {
		want(t, examining(t, system).missing(codec2, "speech"), Warning, told[0]+" is missing. It would add speech", told[1])
	}
	e := examining(t, "linux")
	want(t, e.vocoder(), OK, "Codec2", "")
	t.Setenv(vocoder.LibraryVariable, filepath.Join(e.DataDir, "none"))
	want(t, e.vocoder(), Failed, vocoder.LibraryVariable, "unset")

	e.settings.Sound.Plugin = write(t, filepath.Join(e.DataDir, "plugin"), "#!/bin/sh\necho hello; cat")
	want(t, e.plugin(), Failed, "hello", "Settings")
}

func TestEachDongleIsOpenedUnlessInUse(t *testing.T) {
	e, usb := examining(t, "linux"), livetest.NewLibrary(t)
	want(t, e.sdr(), Warning, "no dongle", "Plug")
	usb.Plug(0, "00000001")
	want(t, e.sdr(), OK, "rtlsdr://0", "")
	if calls := usb.Calls(0); calls[len(calls)-1] != "close" {
		t.Error("the dongle was told", calls)
	}
	usb.SetOpenError(0, -6)
	want(t, e.sdr(), Failed, "busy", "close the program")
	e.Receiving = true
	want(t, e.sdr(), OK, "rtlsdr://0", "")
	t.Setenv(live.LibraryVariable, filepath.Join(e.DataDir, "none"))
	want(t, e.sdr(), Failed, "does not load", "variable")
}

func TestSerialPermissions(t *testing.T) {
	e := examining(t, "linux")
	want(t, e.ports(nil, access), Warning, "none", "cable")
	want(t, e.ports([]string{os.DevNull}, access), OK, os.DevNull, "")
	want(t, e.ports([]string{"/dev/ttyUSB0"}, func(string) (string, error) { return "uucp", fs.ErrPermission }), Failed, "ttyUSB0", "usermod -aG uucp")
	e.settings.Sound.FootSwitch = filepath.Join(e.DataDir, "gone")
	want(t, e.ports(nil, access), Warning, "gone", "cable")
}

func TestFilesAreCheckedAndLeftAlone(t *testing.T) {
	e := examining(t, "linux")
	want(t, e.database(), OK, "will be made", "")
	if made, _ := os.ReadDir(e.DataDir); len(made) > 0 {
		t.Error("the check made", made)
	}
	db, err := storage.Open(e.LogPath)
	if err != nil {
		t.Fatal(err)
	}
	want(t, e.database(), OK, "is sound", "")
	if err := db.Close(); err != nil {
		t.Fatal(err)
	}
	whole, _ := os.ReadFile(e.LogPath)
	damaged := string(whole[:4096]) + strings.Repeat("\xff", len(whole)-4096)
	write(t, e.LogPath, damaged)
	want(t, e.database(), Failed, "damaged", "pdtctl log restore")

	write(t, settings.Path(e.DataDir), "theme = ")
	results := Examine(t.Context(), e.Patient)
	want(t, results[slices.IndexFunc(results, func(r Result) bool { return r.Check == "settings" })], Failed, "line 1", "Correct")
	if after, _ := os.ReadFile(e.LogPath); string(after) != damaged || !settings.Exist(e.DataDir) {
		t.Error("the check changed a file")
	}
}
