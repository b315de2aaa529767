package doctor

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"pdtdesk/app/internal/words"
	"pdtdesk/internal/audio/speex"
	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/radio/live"
	"pdtdesk/internal/radio/plan"
)

// library is an optional one, with the environment variable that may name it and its packages.
type library struct{ name, variable, apt, dnf, brew string }

var (
	codec2   = library{"codec2", vocoder.LibraryVariable, "codec2", "codec2", "codec2"}
	speexDSP = library{"speexdsp", speex.LibraryVariable, "libspeexdsp1", "speexdsp", "speexdsp"}
	rtlSDR   = library{"rtlsdr", live.LibraryVariable, "rtl-sdr", "rtl-sdr", "librtlsdr"}
)

func onLinux(apt, dnf string) string {
	return words.F("Run: sudo apt install %s (on Fedora: sudo dnf install %s)", apt, dnf)
}

func (e *examination) missing(l library, adds string) Result {
	if named := os.Getenv(l.variable); named != "" {
		return failed(words.F("%s names %s, which does not load", l.variable, named), words.T("Correct that variable, or unset it."))
	}
	file := "lib" + l.name + e.by(".so", ".dll", ".dylib")
	r := warning(words.F("%s is missing. It would add %s", file, adds),
		e.by(onLinux(l.apt, l.dnf), words.F("Put the 64-bit %s, and the DLLs that come with it, beside pdtdesk.exe.", file), words.F("Run: brew install %s", l.brew)))
	r.File = file
	return r
}

func (e *examination) processing() Result {
	processor, err := speex.Open(true, true)
	if err != nil {
		return e.missing(speexDSP, words.T("noise suppression and echo cancellation"))
	}
	processor.Close()
	return fine("SpeexDSP")
}

func (e *examination) vocoder() Result {
	codec, err := vocoder.OpenCodec2()
	if err != nil {
		return e.missing(codec2, words.T("talking and listening on emulated networks"))
	}
	defer codec.Close()
	return fine(words.T("Codec2, a stand-in for NVOC"))
}

func (e *examination) plugin() Result {
	if e.settings.Sound.Plugin == "" {
		return warning(words.T("none is set, so real calls are recorded but not played"), words.T("Name a licensed NVOC or AMBE plug-in in Settings > Sound."))
	}
	plugin, err := vocoder.StartPlugin(e.settings.Sound.Plugin, vocoder.RealTime)
	if err != nil {
		return failed(words.Error(err), words.T("Correct or clear the plug-in in Settings > Sound."))
	}
	defer plugin.Close()
	return fine(plugin.Name)
}

func (e *examination) sdr() Result {
	devices, err := live.Devices()
	if errors.Is(err, live.ErrNoDriver) {
		return e.missing(rtlSDR, words.T("reception from RTL-SDR dongles"))
	} else if len(devices) == 0 {
		return warning(words.T("the driver loads, and finds no dongle"), e.by(words.T("Plug one in."), words.T("Plug one in, and give it the WinUSB driver with Zadig."), words.T("Plug one in.")))
	}
	var found []string
	for _, device := range devices {
		name := fmt.Sprint("rtlsdr://", device.Index)
		if found = append(found, name+" "+device.Name); e.Receiving {
			continue
		}
		// Only opening one shows a missing permission or a rival driver.
		stream, err := live.Open(name, live.Settings{CentreHz: float64(plan.EPDT().Downlinks()[0]), Rate: plan.DefaultRate})
		if err != nil {
			return explained(err)
		}
		_ = stream.Close() // it cannot fail
	}
	return fine(strings.Join(found, ", "))
}

// explained parts an error that ends with its own cure.
func explained(err error) Result {
	found, mend, parted := strings.Cut(words.Error(err), "; ")
	if !parted {
		found, mend, _ = strings.Cut(found, "；")
	}
	return failed(found, mend)
}
