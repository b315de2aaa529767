package live

import (
	"bytes"
	"errors"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"pdtdesk/internal/radio/live/livetest"
	"pdtdesk/internal/sharedlib"
)

func twoDongles(t *testing.T) *livetest.Library {
	library := livetest.NewLibrary(t)
	library.Plug(0, "00000001")
	library.Plug(1, "roof")
	return library
}

func wantTone(t *testing.T, cu8 []byte, megahertz, port int) {
	t.Helper()
	if want := []byte{byte(megahertz), byte(port)}; !bytes.Equal(cu8, bytes.Repeat(want, len(cu8)/2)) {
		t.Errorf("samples start %v, want all %v", cu8[:2], want)
	}
}

func TestTwoDonglesStreamAtOnce(t *testing.T) {
	library := twoDongles(t)
	devices, err := Devices()
	if want := []Device{{0, "Fake RTL2838", "00000001"}, {1, "Fake RTL2838", "roof"}}; err != nil || !slices.Equal(devices, want) {
		t.Fatalf("Devices = %v, %v", devices, err)
	}
	first := open(t, "rtlsdr://00000001", usual, quick)
	second := open(t, "rtlsdr://1", Settings{CentreHz: 385e6, Rate: 2.4e6, GainDB: new(30.0), PPM: -7, BiasTee: true}, quick)
	for range 3 {
		cu8, _ := next(t, first)
		wantTone(t, cu8, 383, 0)
		cu8, _ = next(t, second)
		wantTone(t, cu8, 385, 1)
	}
	if got := second.Status(); got != (Status{Connected: true, Hardware: "Fake RTL2838, R820T, roof"}) {
		t.Errorf("status %+v", got)
	}
	_, _ = first.Close(), second.Close()
	want := [][]string{
		{"open", "rate 250000", "centre 383000000", "agc 0", "manual 0", "close"},
		{"open", "rate 2400000", "centre 385000000", "ppm -7", "agc 0", "manual 1", "gain 297", "bias 1", "bias 0", "close"},
	}
	if diff := cmp.Diff(want, [][]string{library.Calls(0), library.Calls(1)}); diff != "" {
		t.Error(diff)
	}
}

func TestDongleSamplesArriveWhole(t *testing.T) {
	library := twoDongles(t)
	sent := numbered(0, 10_001)
	library.SetSamples(0, sent)
	stream := open(t, "rtlsdr://0", usual, quick)
	var got []byte
	for len(got) < 2*len(sent) {
		cu8, _ := next(t, stream)
		got = append(got, cu8...)
	}
	if !bytes.HasPrefix(got, bytes.Repeat(sent, 2)) {
		t.Error("the samples differ from those sent")
	}
}

func TestOpeningDonglesThatCannotBe(t *testing.T) {
	library := livetest.NewLibrary(t, "-DNO_BIAS_TEE")
	refused := func(name string, s Settings, kind error, words string) {
		t.Helper()
		_, err := Open(name, s)
		wantFault(t, err, kind, words)
	}
	refused("rtlsdr://0", usual, ErrNoDongle, "plug one in")
	library.Plug(0, "roof")
	refused("rtlsdr://1", usual, ErrNoDongle, "index or serial 1")
	refused("rtlsdr://0", Settings{CentreHz: 2e9, Rate: 2.4e6}, ErrSettings, "2000 MHz")
	refused("rtlsdr://0", Settings{CentreHz: 383e6, Rate: 2.4e6, BiasTee: true}, ErrSettings, "too old")
	library.SetOpenError(0, -1)
	refused("rtlsdr://0", usual, ErrBusy, "USB error -1")
	library.SetOpenError(0, 0)
	open(t, "rtlsdr://0", usual, quick)
	refused("rtlsdr://roof", usual, ErrBusy, "is busy")

	t.Setenv(LibraryVariable, filepath.Join(t.TempDir(), "absent.so"))
	refused("rtlsdr://0", usual, ErrNoDriver, noDriverFault(runtime.GOOS).Error())
	livetest.NewLibrary(t, "-Drtlsdr_read_async=other")
	refused("rtlsdr://0", usual, ErrNoDriver, "rtlsdr_read_async")
}

func TestRepluggedDongleIsFoundByItsSerial(t *testing.T) {
	library := twoDongles(t)
	stream := open(t, "rtlsdr://0", Settings{CentreHz: 383e6, Rate: usual.Rate, GainDB: new(14.4), PPM: 9, BiasTee: true}, quick)
	next(t, stream)
	library.Unplug(0)
	awaitTrouble(t, stream, ErrNoDongle)
	library.SetOpenError(3, usbBusy)
	library.Plug(3, "00000001")
	awaitTrouble(t, stream, ErrBusy)
	time.Sleep(50 * time.Millisecond)
	library.SetOpenError(3, 0)

	cu8 := afterGap(t, stream)
	wantTone(t, cu8, 383, 3)
	if status := stream.Status(); !status.Connected || status.Outages != 1 || status.Lost != 0 {
		t.Errorf("status %+v", status)
	}
	if diff := cmp.Diff(library.Calls(0), library.Calls(3)); diff != "" || len(library.Calls(1)) > 0 {
		t.Errorf("the other dongle was told %v, and the settings differ: %s", library.Calls(1), diff)
	}
}

func TestATwinIsNotTakenForTheUnpluggedDongle(t *testing.T) {
	library := livetest.NewLibrary(t)
	library.Plug(0, "00000001")
	library.Plug(1, "00000001")
	stream := open(t, "rtlsdr://1", usual, quick)
	library.Unplug(1)
	awaitTrouble(t, stream, ErrNoDongle)
	time.Sleep(20 * quick.Retry)
	library.Plug(1, "00000001")
	cu8 := afterGap(t, stream)
	wantTone(t, cu8, 383, 1)
	if calls := library.Calls(0); len(calls) > 0 {
		t.Errorf("the twin was told %v", calls)
	}
}

func TestSilentAndHungDonglesResume(t *testing.T) {
	library := twoDongles(t)
	timing := quick
	timing.Silence = 200 * time.Millisecond
	stream := open(t, "rtlsdr://0", usual, timing)
	library.SetSilent(0, true)
	awaitTrouble(t, stream, ErrSilent)
	library.SetSilent(0, false)
	afterGap(t, stream)

	library.SetHung(0, true)
	awaitTrouble(t, stream, ErrBusy)
	library.SetHung(0, false)
	cu8 := afterGap(t, stream)
	wantTone(t, cu8, 383, 0)
}

func TestCloseBeforeTheReadStarts(t *testing.T) {
	library := twoDongles(t)
	for range 10 {
		_ = open(t, "rtlsdr://0", usual, quick).Close()
		if calls := library.Calls(0); calls[len(calls)-1] != "close" {
			t.Fatalf("the dongle is still open: %v", calls)
		}
	}
}

func TestRealLibraryBinds(t *testing.T) {
	t.Setenv(LibraryVariable, "")
	d, err := loadDriver()
	if errors.Is(err, ErrNoDriver) && !slices.ContainsFunc(libraryFiles(runtime.GOOS), func(file string) bool {
		_, err := sharedlib.Open(file)
		return err == nil
	}) {
		t.Skip("librtlsdr is not installed")
	}
	if err != nil || d.setBiasTee == nil {
		t.Fatalf("not every symbol is bound: %v", err)
	}
	if len(d.devices()) > 0 {
		t.Skip("a dongle is plugged in, and tests leave it alone")
	}
	_, err = Open("rtlsdr://0", usual)
	wantFault(t, err, ErrNoDongle, "no RTL-SDR dongle")
}
