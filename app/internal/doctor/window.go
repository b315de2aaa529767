package doctor

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"pdtdesk/app/internal/words"
)

// Given ProbeFlag and a subject, pdtdesk tries that with its own libraries, prints an Answer and
// ends. So pdtctl needs none of them, and a driver that crashes or hangs takes only the child.
const (
	ProbeFlag   = "--probe"
	ProbeOpenGL = "opengl"
	ProbeSound  = "sound"

	probeTime = 30 * time.Second
)

// Answer is what a probe found.
type Answer struct {
	Fault           string
	Driver          string
	Inputs, Outputs []string
}

// WindowBeside returns the pdtdesk that was installed with this program, or "".
func WindowBeside() string {
	self, _ := os.Executable()
	if target, err := filepath.EvalSymlinks(self); err == nil {
		self = target
	}
	window, _ := exec.LookPath(filepath.Join(filepath.Dir(self), "pdtdesk"))
	return window
}

// probe asks the window's program. Where that gives no answer, it returns the check's result.
func (e *examination) probe(args ...string) (a Answer, unanswered *Result) {
	if e.Window == "" {
		return a, new(warning(words.T("not checked, because pdtdesk is not beside this program"), words.T("Only the window needs it. Install both programs in one folder.")))
	}
	ctx, cancel := context.WithTimeout(e.ctx, probeTime)
	defer cancel()
	var complaint bytes.Buffer
	child := exec.CommandContext(ctx, e.Window, append([]string{ProbeFlag}, args...)...)
	child.Stderr, child.WaitDelay = &complaint, time.Second
	out, err := child.Output()
	// Drivers print lines of their own.
	for line := range bytes.Lines(out) {
		if bytes.HasPrefix(line, []byte("{")) && json.Unmarshal(line, &a) == nil {
			return a, nil
		}
	}
	first, _, _ := strings.Cut(strings.TrimSpace(complaint.String()), "\n")
	if _, library, lacking := strings.Cut(first, "error while loading shared libraries: "); lacking {
		return a, new(failed(words.F("pdtdesk cannot start: %s", library), e.windowLibraries()))
	} else if ctx.Err() != nil {
		a.Fault = words.T("the driver does not answer")
	} else if a.Fault = cmp.Or(first, cmp.Or(err, errors.ErrUnsupported).Error()); e.system != "linux" && first == "" {
		return a, new(failed(words.F("pdtdesk cannot start: %s", a.Fault), e.windowLibraries()))
	}
	return a, nil
}

func (e *examination) windowLibraries() string {
	again := words.T("Install PDT Desk again.")
	return e.by(onLinux("libgl1 libx11-6 libportaudio2", "mesa-libGL libX11 portaudio"), again, again)
}

// NoDisplay reports whether there is no screen to open a window on.
func NoDisplay() bool { return runtime.GOOS == "linux" && os.Getenv("DISPLAY") == "" }

func (e *examination) openGL() Result {
	if NoDisplay() {
		return warning(words.T("not checked, because there is no display (DISPLAY is not set)"), words.T("Run this from a desktop. Under Wayland, install XWayland. pdtctl works without either."))
	}
	a, unanswered := e.probe(ProbeOpenGL)
	if unanswered != nil {
		return *unanswered
	} else if a.Fault == "" {
		return fine(a.Driver)
	}
	return failed(words.F("the window needs OpenGL 2.1, which does not start: %s", words.T(a.Fault)), e.by(
		onLinux("libgl1-mesa-dri libglx-mesa0", "mesa-dri-drivers mesa-libGL"),
		words.T("Install the graphics card's driver. In a virtual machine or over Remote Desktop, put Mesa's opengl32.dll beside pdtdesk.exe."),
		words.T("Run it on the Mac's own screen, not in a virtual machine or over SSH.")))
}

func (e *examination) devices() (Answer, *Result) {
	if e.Sound == nil {
		return e.probe(ProbeSound, e.settings.Sound.Speaker)
	}
	a := Answer{Inputs: e.Sound.Inputs, Outputs: e.Sound.Outputs}
	if fault := e.Sound.OutputFault; fault != nil && len(a.Outputs) > 0 {
		a.Fault = words.Error(fault)
	}
	return a, nil
}

func (e *examination) sound() Result {
	a, unanswered := e.devices()
	if unanswered != nil {
		return *unanswered
	}
	for _, chosen := range []struct {
		name  string
		among []string
	}{{e.settings.Sound.Speaker, a.Outputs}, {e.settings.Sound.Microphone, a.Inputs}} {
		if chosen.name != "" && !slices.Contains(chosen.among, chosen.name) && (a.Fault == "" || len(a.Outputs) > 0) {
			return warning(words.F("the settings name %s, which is not there", chosen.name), words.T("Plug it in, or choose another in Settings."))
		}
	}
	mend := e.by(
		words.T("Plug a headset in, and check that PulseAudio or PipeWire is running.")+" "+onLinux("libasound2-plugins", "pipewire-alsa"),
		words.T("Plug a headset in, and allow desktop apps in Settings > Privacy > Microphone."),
		words.T("Plug a headset in, and allow PDT Desk in System Settings > Privacy & Security > Microphone."))
	found := words.F("speakers: %d; microphones: %d", len(a.Outputs), len(a.Inputs))
	switch {
	case a.Fault != "":
		return failed(words.F("sound does not start: %s", a.Fault), mend)
	case len(a.Outputs) == 0 || len(a.Inputs) == 0:
		return warning(found, mend)
	}
	return fine(found)
}
