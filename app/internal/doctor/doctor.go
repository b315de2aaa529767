// Package doctor checks that this computer has what PDT Desk needs, and says how to mend what it
// lacks. It changes nothing, and links no graphics or sound library.
package doctor

import (
	"context"
	"runtime"

	"pdtdesk/app/internal/settings"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/audio"
)

// Status is how a check came out.
type Status string

// A warning is for what is optional, not plugged in, or could not be checked.
const (
	OK      Status = "ok"
	Warning Status = "warning"
	Failed  Status = "failed"
)

// Label is the status for people.
func (s Status) Label() string {
	return map[Status]string{OK: words.Either("OK", "正常"), Warning: words.Either("Warning", "注意"), Failed: words.Either("Failed", "故障")}[s]
}

// Result is one check. Its texts are in the user's language.
type Result struct {
	Check  string `json:"check"`
	Title  string `json:"-"`
	Status Status `json:"status"`
	Found  string `json:"found"`
	Mend   string `json:"mend,omitempty"`
	// File is an optional library that is missing.
	File string `json:"file,omitempty"`
}

// Patient is the installation to examine.
type Patient struct {
	DataDir, LogPath string
	// Window is the path of pdtdesk, or empty where there is none.
	Window string

	// A running window holds its devices, so that they cannot be opened again. It gives its own
	// view of them instead.
	Sound     *audio.Status
	Receiving bool
}

type examination struct {
	Patient
	ctx    context.Context
	system string

	settings      settings.Settings
	settingsFault error
}

// Examine makes every check.
func Examine(ctx context.Context, p Patient) (results []Result) {
	e := &examination{Patient: p, ctx: ctx, system: runtime.GOOS}
	e.settings, e.settingsFault = settings.Read(p.DataDir)
	for _, c := range []struct {
		name, title string
		run         func() Result
	}{
		{"opengl", "OpenGL", e.openGL},
		{"sound", words.T("Sound"), e.sound},
		{"processing", words.T("Noise and echo"), e.processing},
		{"vocoder", words.T("Vocoder"), e.vocoder},
		{"plugin", words.T("Vocoder plug-in"), e.plugin},
		{"sdr", words.T("SDR driver"), e.sdr},
		{"serial", words.T("Serial ports"), e.serial},
		{"database", words.T("Database"), e.database},
		{"settings", words.T("Settings"), e.settingsFile},
	} {
		r := c.run()
		r.Check, r.Title = c.name, c.title
		results = append(results, r)
	}
	return results
}

func fine(found string) Result { return Result{Status: OK, Found: found} }

func warning(found, mend string) Result { return Result{Status: Warning, Found: found, Mend: mend} }

func failed(found, mend string) Result { return Result{Status: Failed, Found: found, Mend: mend} }

// by chooses the advice for this system.
func (e *examination) by(linux, windows, macOS string) string {
	switch e.system {
	case "windows":
		return windows
	case "darwin":
		return macOS
	}
	return linux
}
