// Package probe is the doctor's hand inside pdtdesk, which links the libraries that it must try.
package probe

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"

	"github.com/ebitengine/purego"
	"github.com/go-gl/glfw/v3.3/glfw"

	"pdtdesk/app/internal/doctor"
	"pdtdesk/internal/audio/device"
	"pdtdesk/internal/fault"
)

// Answer reports whether the arguments are the doctor's, and if so answers them. It needs the main thread.
func Answer(args []string, out io.Writer) bool {
	var a doctor.Answer
	var err error
	switch {
	case len(args) == 2 && args[0] == doctor.ProbeFlag && args[1] == doctor.ProbeOpenGL:
		a.Driver, err = openGL()
	case len(args) == 3 && args[0] == doctor.ProbeFlag && args[1] == doctor.ProbeSound:
		a.Inputs, a.Outputs, err = sound(args[2])
	default:
		return false
	}
	if err != nil {
		a.Fault = err.Error()
	}
	_ = json.NewEncoder(out).Encode(a) // the doctor tells of silence
	return true
}

// Window tells why no window can open, if so. Fyne itself would hang or panic. Every Mac has OpenGL.
func Window() error {
	if runtime.GOOS == "darwin" {
		return nil
	} else if _, err := openGL(); err != nil {
		return fault.New(err, "the window cannot open (%v); pdtctl doctor says how to mend that", err)
	}
	return nil
}

// openGL asks for the context that Fyne does, in a window that is never shown. GLFW stays
// started, for Fyne: an X server whose only client leaves would reset, and refuse it.
func openGL() (driver string, err error) {
	// The binding only logs a failure of the platform, and panics at the next call.
	defer func() {
		if recover() != nil {
			err = fault.New(errors.ErrUnsupported, "the display cannot be opened")
		}
	}()
	if err := glfw.Init(); err != nil {
		return "", err
	}
	defer glfw.DefaultWindowHints()
	glfw.WindowHint(glfw.Visible, glfw.False)
	glfw.WindowHint(glfw.ContextVersionMajor, 2)
	if strings.HasPrefix(runtime.GOARCH, "arm") && runtime.GOOS != "darwin" {
		glfw.WindowHint(glfw.ClientAPI, glfw.OpenGLESAPI)
	} else {
		glfw.WindowHint(glfw.ContextVersionMinor, 1)
	}
	window, err := glfw.CreateWindow(16, 16, "", nil, nil)
	if err != nil {
		return "", err
	}
	defer window.Destroy()
	window.MakeContextCurrent()
	const renderer, version = 0x1F01, 0x1F02
	var getString func(name uint32) string
	purego.RegisterFunc(&getString, uintptr(glfw.GetProcAddress("glGetString")))
	return fmt.Sprintf("%s, %s", getString(version), getString(renderer)), nil
}

// sound opens the speaker, but not the microphone, which would ask the user's leave.
func sound(speaker string) (inputs, outputs []string, err error) {
	system := device.PortAudio()
	defer system.Close()
	if inputs, outputs, err = system.Scan(); err != nil || len(outputs) == 0 {
		return inputs, outputs, err
	}
	stream, err := system.OpenOutput(speaker)
	if err == nil {
		err = stream.Close()
	}
	return inputs, outputs, err
}
