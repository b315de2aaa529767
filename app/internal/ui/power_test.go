package ui

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2/widget"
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
