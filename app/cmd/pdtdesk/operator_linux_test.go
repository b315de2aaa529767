package main

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"pdtdesk/internal/audio/audiotest"
	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/storage"
)

const echoNetwork = `title = "Echo"
operator = "me"
network = { hang_time = 60 }
sites = [{ name = "site", channels = [2191] }]
terminals = [{ name = "echo", number = "328101", echo = true }]
radios = [{ name = "me", number = "32820201", place = [1, 0] }]
`

func red(r, g, _ int) bool { return r > 200 && g < 140 }

// lamp waits for the handset's lamp to have a colour, or to lose it.
func (s *session) lamp(what string, colour func(r, g, b int) bool, lit bool) {
	s.Helper()
	s.await(what, func() bool { return s.pixels(84, 115, 104, 135, colour) > 60 == lit })
}

// hearsEcho talks, and tells whether the same speech came back.
func (s *session) hearsEcho(rig *audiotest.Rig) bool {
	speech := audiotest.Speech(s, "各组注意，河堤出现管涌")
	s.xdotool("keydown", "space")
	s.lamp("the transmit lamp", red, true)
	rig.Play(slices.Concat(make([]int16, vocoder.Rate), speech, make([]int16, vocoder.Rate/2)))
	ear := rig.Record()
	s.xdotool("keyup", "space")
	s.lamp("the answer", green, true)
	s.lamp("the end of the answer", green, false)
	return audiotest.Likeness(speech, ear.Stop()) > audiotest.Alike
}

func TestWindowDialsTalksWritesAndKeepsItAll(t *testing.T) {
	rig, network := audiotest.Start(t), filepath.Join(t.TempDir(), "echo.toml")
	if err := os.WriteFile(network, []byte(echoNetwork), 0o600); err != nil {
		t.Fatal(err)
	}
	s := start(t, "--screen", "radio", network)
	s.await("the registration", func() bool { return s.pixels(200, 392, 300, 410, green) > 20 })
	s.xdotool("type", "101#")
	s.await("the call", func() bool { return s.logged(storage.Query{Text: "PV_GRANT"}) > 0 })
	// A machine that stalls for long enough breaks up real-time sound.
	for tries := 1; !s.hearsEcho(rig); tries++ {
		if tries == 8 {
			t.Fatal("the echo is not what was said")
		}
	}
	s.xdotool("key", "Escape", "ctrl+8")
	s.awaitTitle("Messages")
	s.xdotool("type", "--delay", "300", "sandbags\r")
	s.await("the message and its echo", func() bool { return s.logged(storage.Query{Text: "sandbags own"}) == 2 })
	s.quit(storage.Query{})

	s.open("--screen", "log")
	s.click(250, 117)
	s.click(710, 652)
	book, err := excelize.OpenReader(bytes.NewReader(s.accept("log-*.xlsx")))
	if err != nil {
		t.Fatal(err)
	}
	rows, _ := book.GetRows(book.GetSheetName(0))
	var exported string
	for _, cells := range rows {
		exported += strings.Join(cells, ",") + "\n"
	}
	for _, row := range []string{`call,.*32820201,.*328101`, `message,.*32820201,.*328101.*sandbags`, `message,.*328101,.*32820201.*sandbags`} {
		if !regexp.MustCompile(row).MatchString(exported) {
			t.Errorf("no row matches %s in:\n%s", row, exported)
		}
	}
}
