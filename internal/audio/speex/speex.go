// Package speex suppresses noise and cancels echo with libspeexdsp, which is loaded at run time.
package speex

import (
	"errors"
	"os"
	"runtime"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/sharedlib"
)

// LibraryVariable is the environment variable that names the file of libspeexdsp.
const LibraryVariable = "PDTDESK_SPEEXDSP_LIBRARY"

// ErrNoLibrary is the kind of error that Open returns.
var ErrNoLibrary = errors.New("libspeexdsp is missing")

// Frame is 10 ms at 8 kHz, which is also the delay that processing adds.
type Frame = [80]int16

const (
	rate = 8000
	// tailSamples covers both devices' buffers and a room.
	tailSamples = rate / 4

	// The requests of speex_echo.h and speex_preprocess.h.
	echoSetRate             = 24
	preprocessSetSuppressDB = 18
	preprocessSetEchoState  = 24
)

// Processor cleans one microphone's sound.
type Processor struct {
	echoInit    func(frame, tail int32) uintptr
	echoControl func(state uintptr, request int32, value *int32) int32
	echoCancel  func(state uintptr, heard, played, out *Frame)
	echoDestroy func(state uintptr)

	preprocessInit    func(frame, rate int32) uintptr
	preprocessControl func(state uintptr, request int32, value *int32) int32
	preprocessLink    func(state uintptr, request int32, echo uintptr) int32
	preprocessRun     func(state uintptr, frame *Frame) int32
	preprocessDestroy func(state uintptr)

	echo, preprocess uintptr
	cancelled        Frame
}

// Open returns a processor that does either job, or both.
func Open(suppressNoise, cancelEcho bool) (*Processor, error) {
	p := new(Processor)
	if err := p.load(); err != nil {
		return nil, err
	}
	p.preprocess = p.preprocessInit(int32(len(Frame{})), rate)
	// Turning the denoiser off would also stop it from removing what is left of the echo.
	suppression := int32(0)
	if suppressNoise {
		suppression = -18
	}
	p.preprocessControl(p.preprocess, preprocessSetSuppressDB, &suppression)
	if cancelEcho {
		p.echo = p.echoInit(int32(len(Frame{})), tailSamples)
		p.echoControl(p.echo, echoSetRate, new(int32(rate)))
		p.preprocessLink(p.preprocess, preprocessSetEchoState, p.echo)
	}
	return p, nil
}

func (p *Processor) load() error {
	files := sharedlib.Files("speexdsp", "1")
	named := os.Getenv(LibraryVariable)
	if named != "" {
		files = []string{named}
	}
	if sharedlib.Load(files, sharedlib.Functions{
		"speex_echo_state_init":          &p.echoInit,
		"speex_echo_ctl":                 &p.echoControl,
		"speex_echo_cancellation":        &p.echoCancel,
		"speex_echo_state_destroy":       &p.echoDestroy,
		"speex_preprocess_state_init":    &p.preprocessInit,
		"speex_preprocess_ctl":           &p.preprocessControl,
		"speex_preprocess_run":           &p.preprocessRun,
		"speex_preprocess_state_destroy": &p.preprocessDestroy,
	}) != nil || sharedlib.Load(files, sharedlib.Functions{"speex_preprocess_ctl": &p.preprocessLink}) != nil {
		if runtime.GOOS == "windows" && named == "" {
			return fault.New(ErrNoLibrary, "noise suppression and echo cancellation are off; put the 64-bit %s beside this program", files[0])
		}
		return fault.New(ErrNoLibrary, "noise suppression and echo cancellation are off, because %s does not load; install speexdsp, or name its file in %s", files[0], LibraryVariable)
	}
	return nil
}

// Process cleans a frame in place, given what went to the speaker at the same time.
func (p *Processor) Process(heard, played *Frame) {
	if p.echo != 0 {
		p.echoCancel(p.echo, heard, played, &p.cancelled)
		*heard = p.cancelled
	}
	p.preprocessRun(p.preprocess, heard)
}

// Close frees the processor, which must not be used again.
func (p *Processor) Close() {
	p.preprocessDestroy(p.preprocess)
	if p.echo != 0 {
		p.echoDestroy(p.echo)
	}
}
