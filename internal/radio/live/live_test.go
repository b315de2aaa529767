package live

import (
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

var (
	usual = Settings{CentreHz: 383e6, Rate: 250_000}
	// quick resumes at once, and never takes a slow machine for a silent source.
	quick = Timing{Connect: time.Minute, Silence: time.Minute, Retry: 5 * time.Millisecond, Buffer: time.Minute}
)

func open(t *testing.T, name string, s Settings, timing Timing) *Stream {
	t.Helper()
	stream, err := OpenWith(name, s, timing)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = stream.Close() })
	return stream
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for giveUp := time.Now().Add(30 * time.Second); !holds(); time.Sleep(time.Millisecond) {
		if time.Now().After(giveUp) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

func awaitTrouble(t *testing.T, stream *Stream, kind error) {
	t.Helper()
	eventually(t, kind.Error(), func() bool {
		status := stream.Status()
		return !status.Connected && errors.Is(status.Trouble, kind)
	})
}

// next returns the next samples as the bytes that the device sent.
func next(t *testing.T, stream *Stream) (cu8 []byte, lost int64) {
	t.Helper()
	iq := make([]complex64, 8192)
	eventually(t, "samples", func() bool {
		n, missing, err := stream.Read(iq)
		if err != nil {
			t.Fatal(err)
		}
		cu8, lost = asBytes(iq[:n]), missing
		return n > 0
	})
	return cu8, lost
}

// afterGap skips to the first samples that follow a gap.
func afterGap(t *testing.T, stream *Stream) (cu8 []byte) {
	t.Helper()
	eventually(t, "a gap", func() bool {
		var lost int64
		cu8, lost = next(t, stream)
		return lost > 0
	})
	return cu8
}

func asBytes(iq []complex64) []byte {
	level := func(value float32) byte { return byte(math.Round(float64(value)*127.5 + 127.5)) }
	var cu8 []byte
	for _, sample := range iq {
		cu8 = append(cu8, level(real(sample)), level(imag(sample)))
	}
	return cu8
}

func wantFault(t *testing.T, err, kind error, words string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want %q with %q", err, kind, words)
	}
}

func TestIsLive(t *testing.T) {
	for name, want := range map[string]bool{
		"rtlsdr://0": true, "RTL_TCP://pi:1234": true, "rtlsdr:0": true,
		"rtlsdr": false, "rtlsdr.cu8": false, `C:\rtlsdr.cu8`: false, "-": false, "": false,
	} {
		if IsLive(name) != want {
			t.Errorf("IsLive(%q) = %v", name, !want)
		}
	}
}

func TestNames(t *testing.T) {
	for name, want := range map[string]string{
		"rtlsdr://": "0", "RTLSDR://2/": "2", "\trtlsdr://Roof\n": "Roof",
		"rtl_tcp://pi": "pi:1234", "rtl_tcp://pi:7373/": "pi:7373", "rtl_tcp://[::1]": "[::1]:1234",
		"rtlsdr:0": "", "rtlsdr://-1": "", "rtl_tcp://": "", "rtl_tcp://:1234": "", "rtl_tcp://pi:": "",
		"rtl_tcp://pi:0": "", "rtl_tcp://pi:65536": "", "rtl_tcp://pi:1/x": "", "file.cu8": "",
	} {
		got := ""
		source, err := deviceNamed(name, quick)
		switch source := source.(type) {
		case *dongle:
			got = source.wanted
		case *server:
			got = source.address
		}
		if got != want || errors.Is(err, ErrName) != (want == "") {
			t.Errorf("%q names %q, %v; want %q", name, got, err, want)
		}
	}
}

func TestSettingsOutOfRange(t *testing.T) {
	for words, s := range map[string]Settings{
		"rate of 225000":  {CentreHz: 383e6, Rate: 225_000},
		"rate of 900000":  {CentreHz: 383e6, Rate: 900_000},
		"rate of 3200001": {CentreHz: 383e6, Rate: 3_200_001},
		"rate of NaN":     {CentreHz: 383e6, Rate: math.NaN()},
		"to 0.000383 MHz": {CentreHz: 383, Rate: 2.4e6},
		"to 5000 MHz":     {CentreHz: 5e9, Rate: 2.4e6},
		"gain of 297":     {CentreHz: 383e6, Rate: 2.4e6, GainDB: new(297.0)},
		"-401 ppm":        {CentreHz: 383e6, Rate: 2.4e6, PPM: -401},
	} {
		wantFault(t, s.Validate(), ErrSettings, words)
	}
}

func TestEachSystemGetsItsOwnAdvice(t *testing.T) {
	wantFault(t, noDriverFault("linux"), ErrNoDriver, "apt install")
	wantFault(t, noDriverFault("darwin"), ErrNoDriver, "brew install")
	wantFault(t, noDriverFault("windows"), ErrNoDriver, "rtlsdr.dll")
	wantFault(t, openFault("linux", "d", usbBusy), ErrBusy, "DVB")
	wantFault(t, openFault("linux", "d", usbAccess), ErrBusy, "udev")
	wantFault(t, openFault("windows", "d", usbNotSupported), ErrBusy, "WinUSB")
	wantFault(t, openFault("windows", "d", usbAccess), ErrBusy, "close the program")
	wantFault(t, openFault("darwin", "d", -1), ErrBusy, "USB error -1")
}
