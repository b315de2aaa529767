package main

import (
	"bufio"
	"encoding/binary"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"pdtdesk/app/internal/options"
	"pdtdesk/app/internal/settings"
	"pdtdesk/internal/radio/live"
	"pdtdesk/internal/reference"
	"pdtdesk/internal/storage"
)

// asProgram makes the test binary be pdtdesk itself.
const asProgram = "PDTDESK_TEST_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		answerReadings()
		main()
		return
	}
	os.Exit(m.Run())
}

// session is the real window on a virtual screen of its own.
type session struct {
	testing.TB
	folder, display, window string
	env                     []string
	program                 *exec.Cmd
}

func start(t testing.TB, args ...string) *session {
	s := newSession(t)
	s.open(args...)
	return s
}

func newSession(t testing.TB, serverFlags ...string) *session {
	s := &session{TB: t, folder: t.TempDir()}
	server := exec.Command("Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset", "-fbdir", s.folder)
	server.Args = append(server.Args, serverFlags...)
	announced, _ := server.StdoutPipe()
	s.launch(server)
	display, err := bufio.NewReader(announced).ReadString('\n')
	if err != nil {
		t.Fatal("Xvfb named no display:", err)
	}
	s.display = ":" + strings.TrimSpace(display)
	s.env = append(os.Environ(), "DISPLAY="+s.display, "HOME="+s.folder, "FYNE_SCALE=1", "LC_ALL=C.UTF-8", asProgram+"=1",
		"XDG_CACHE_HOME="+s.folder, "XDG_CONFIG_HOME="+s.folder, live.LibraryVariable+"="+filepath.Join(s.folder, "none"))
	return s
}

// open starts the program, on the data that any earlier run has left.
func (s *session) open(args ...string) {
	s.run(args...)
	s.focus()
}

func (s *session) run(args ...string) {
	s.program = exec.Command(os.Args[0], append([]string{"--data", s.folder, "--lang", "en"}, args...)...)
	s.program.Env, s.program.Stderr = s.env, os.Stderr
	s.launch(s.program)
}

func (s *session) focus() {
	s.await("the window", func() bool {
		s.window, _, _ = strings.Cut(s.xdotool("search", "--onlyvisible", "--name", "PDT Desk"), "\n")
		return s.window != ""
	})
	s.xdotool("windowfocus", "--sync", s.window)
}

func (s *session) launch(command *exec.Cmd) {
	if err := command.Start(); err != nil {
		s.Fatalf("%v; make test installs what is needed", err)
	}
	s.Cleanup(func() {
		_ = command.Process.Signal(syscall.SIGTERM)
		_ = command.Wait()
	})
}

func (s *session) xdotool(args ...string) string {
	command := exec.Command("xdotool", args...)
	command.Env = s.env
	out, _ := command.Output()
	return strings.TrimSpace(string(out))
}

// await polls. Its limit is only there to end a test that has failed.
func (s *session) await(what string, done func() bool) {
	s.Helper()
	s.awaitEvery(100*time.Millisecond, what, done)
}

func (s *session) awaitEvery(pause time.Duration, what string, done func() bool) {
	s.Helper()
	for limit := time.Now().Add(2 * time.Minute); !done(); time.Sleep(pause) {
		if time.Now().After(limit) {
			s.Fatal("gave up waiting for", what)
		}
	}
}

func (s *session) awaitTitle(start string) {
	s.Helper()
	s.await("the title "+start, func() bool { return strings.HasPrefix(s.xdotool("getwindowname", s.window), start) })
}

func (s *session) click(x, y int) {
	s.xdotool("mousemove", "--window", s.window, strconv.Itoa(x), strconv.Itoa(y), "sleep", "0.3", "click", "1")
}

func (s *session) screenFile() string { return filepath.Join(s.folder, "Xvfb_screen0") }

// screenLine returns the pixels from a line on, of the XWD file in which Xvfb keeps its screen.
func screenLine(screen []byte, y int) []byte {
	const headerSize, bytesPerLine, colours, colourSize = 0, 48, 76, 12
	field := func(at int) int { return int(binary.BigEndian.Uint32(screen[at:])) }
	return screen[field(headerSize)+field(colours)*colourSize+y*field(bytesPerLine):]
}

// pixels counts those of a kind in a part of the screen.
func (s *session) pixels(left, top, right, bottom int, kind func(r, g, b int) bool) (count int) {
	screen, err := os.ReadFile(s.screenFile())
	if err != nil {
		s.Fatal(err)
	}
	for y := top; y < bottom; y++ {
		line := screenLine(screen, y)
		for x := left; x < right; x++ {
			if kind(int(line[4*x+2]), int(line[4*x+1]), int(line[4*x])) {
				count++
			}
		}
	}
	return count
}

func green(r, g, b int) bool { return g > 120 && g > r+50 && g > b+25 }
func hot(r, _, b int) bool   { return r > 220 && b < 90 }
func white(r, g, b int) bool { return r > 240 && g > 240 && b > 240 }

// accept takes the name that a dialog offers for a file, and returns what is written there.
func (s *session) accept(pattern string) (written []byte) {
	s.await(pattern, func() bool {
		s.xdotool("key", "Return")
		if paths, _ := filepath.Glob(filepath.Join(s.folder, pattern)); len(paths) > 0 {
			written, _ = os.ReadFile(paths[0])
		}
		return len(written) > 0
	})
	return written
}

func (s *session) exportReport() []byte {
	s.xdotool("key", "ctrl+e")
	return s.accept("site-report-*.html")
}

// quit closes the window as a user does, and counts what the log then holds.
func (s *session) quit(query storage.Query) int {
	s.xdotool("key", "ctrl+q")
	hung := time.AfterFunc(time.Minute, func() { _ = s.program.Process.Kill() })
	defer hung.Stop()
	if err := s.program.Wait(); err != nil {
		s.Fatal("the program did not end cleanly:", err)
	}
	return s.logged(query)
}

func (s *session) logged(query storage.Query) (rows int) {
	log, err := storage.OpenExisting(filepath.Join(s.folder, options.LogFile))
	if err != nil {
		s.Fatal(err)
	}
	defer log.Close()
	if err := log.Search(s.Context(), query, func(storage.Row) error { rows++; return nil }); err != nil {
		s.Fatal(err)
	}
	return rows
}

func TestWindowShowsARealSite(t *testing.T) {
	s := start(t, reference.Path(t, "captures/dmr_tier3_control_48k.sigmf-meta"))
	s.awaitTitle("Monitor · dmr_tier3_control_48k")
	s.await("the waterfall", func() bool { return s.pixels(380, 240, 900, 330, hot) > 500 })
	s.await("the symbol plots", func() bool { return s.pixels(930, 220, 1350, 330, green) > 500 })
	s.await("grants in the signalling", func() bool { return s.pixels(70, 550, 900, 700, green) > 1000 })

	if report := string(s.exportReport()); !strings.Contains(report, "code 0x8407") {
		t.Errorf("the site report is %s", report)
	}
	if grants := s.quit(storage.Query{Text: "PD_GRANT", Simulated: new(false)}); grants != 4 {
		t.Errorf("the log holds %d grants", grants)
	}
}

func TestWindowRunsTheDemoAndKeepsSettings(t *testing.T) {
	s := start(t, "demo")
	s.awaitTitle("Monitor · Demo")
	s.await("a call on the air", func() bool { return s.pixels(820, 390, 915, 490, green) > 40 })
	s.click(33, 88)
	s.awaitTitle("Band")
	s.xdotool("key", "ctrl+6")
	s.awaitTitle("Network")
	s.xdotool("key", "ctrl+4")
	s.awaitTitle("Log")
	s.xdotool("key", "ctrl+5")
	s.awaitTitle("Settings")
	s.click(226, 143)
	s.awaitTitle("设置 · 演示")
	s.await("the light theme", func() bool {
		s.click(400, 175)
		return s.pixels(0, 0, 1366, 768, white) > 500_000
	})

	if registrations := s.quit(storage.Query{Text: "registered", Simulated: new(true)}); registrations != 7 {
		t.Errorf("the log holds %d registrations", registrations)
	}
	if kept, err := settings.Load(s.folder); kept.Language != "zh" || kept.Theme != settings.Light || err != nil {
		t.Errorf("the settings are %+v: %v", kept, err)
	}
}
