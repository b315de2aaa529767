package ui

import (
	"bytes"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/cli"
	"pdtdesk/app/internal/grid/gridtest"
	"pdtdesk/internal/radio/live/livetest"
)

func TestThePowerScreenDeliversATextAndExplainsNoise(t *testing.T) {
	u := newUser(t, request{screen: "power"})
	u.see("100 kHz 16QAM", "EVM", "Good:", "stand-in")
	u.await("registration", func() bool { return strings.Count(u.text(), "Registered") == 4 })
	u.fill("Text to send", "合闸")
	u.press("Send")
	u.see("100001 · done", "P_CDHD")
	u.tap("P_CDHD")
	u.see("BF_H")
	find(u, func(c *widget.Check) bool { return c.Text == "Beacons and blocks" }).SetChecked(true)
	u.fill("Text to send", strings.Repeat("长", 12000))
	u.press("Send")
	u.tap("P_DD")
	u.see("DBSN")
	find(u, func(s *widget.Slider) bool { return s.Max == 8 }).SetValue(-8)
	u.see("too much noise")
}

func TestThePowerScreenMonitorsALiveCarrier(t *testing.T) {
	path := filepath.Join(t.TempDir(), "carrier.sigmf-meta")
	if cli.Run(t.Context(), []string{"power", "sim", "--width", "100", "--terminals", "1", "--text", "分闸", "--iq", path}, nil, io.Discard, io.Discard) != 0 {
		t.Fatal("nothing was recorded")
	}
	server := livetest.NewServer(t, livetest.Config{Source: bytes.NewReader(bytes.Repeat(gridtest.Band(t, path), 12)), Rate: gridtest.Rate})
	u := newUser(t, request{screen: "power"})
	u.press("Monitor a carrier…")
	u.fill("A file, rtlsdr", server.URL())
	u.fill("Such as 230.3M", "230.3M")
	u.press("Start")
	u.see("rtl_tcp://", "100 kHz 16QAM · EVM", "分闸")
}
