package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"pdtdesk/internal/audio/vocoder"
)

const asProgram = "PDTCTL_TEST_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
	}
	os.Exit(m.Run())
}

type event map[string]any

// laptop is pdtctl in a process of its own, with a home of its own.
type laptop struct {
	*exec.Cmd
	t      *testing.T
	events chan event
	errOut bytes.Buffer
}

func start(t *testing.T, home string, args ...string) *laptop {
	t.Helper()
	l := &laptop{Cmd: exec.CommandContext(t.Context(), os.Args[0], append(args, "--json")...), t: t, events: make(chan event, 10_000)}
	l.Env, l.Stderr = append(os.Environ(), asProgram+"=1", "HOME="+home, "XDG_CONFIG_HOME="+home, "AppData="+home, "TMPDIR="+home), &l.errOut
	out, in, err := os.Pipe()
	if l.Stdout = in; err != nil || l.Start() != nil {
		t.Fatal("it did not start:", args)
	}
	_ = in.Close()
	t.Cleanup(func() { _ = l.Wait() })
	go func() {
		defer close(l.events)
		defer out.Close()
		for lines := bufio.NewScanner(out); lines.Scan(); {
			var e event
			_ = json.Unmarshal(lines.Bytes(), &e)
			l.events <- e
		}
	}()
	return l
}

// await returns the next event of a kind. With first, no other may come before it.
func (l *laptop) await(kind string, first bool) event {
	l.t.Helper()
	for timeout := time.After(2 * time.Minute); ; {
		select {
		case e, open := <-l.events:
			if e["event"] == kind {
				return e
			} else if !open || first {
				_ = l.Process.Kill()
				_ = l.Wait()
				l.t.Fatalf("%v: %v in place of %s: %s", l.Args, e, kind, l.errOut.String())
			}
		case <-timeout:
			l.t.Fatalf("%v: no %s", l.Args, kind)
		}
	}
}

func (l *laptop) exits(code int, saying string) {
	l.t.Helper()
	if _ = l.Wait(); l.ProcessState.ExitCode() != code || !strings.Contains(l.errOut.String(), saying) {
		l.t.Errorf("%v: exit %d: %s", l.Args, l.ProcessState.ExitCode(), l.errOut.String())
	}
}

func TestTwoTraineesTalkAndWriteThroughAHost(t *testing.T) {
	t.Parallel()
	hostHome, home := t.TempDir(), t.TempDir()
	db := filepath.Join(home, "heard.db")
	class := start(t, hostHome, "serve", "--listen", "127.0.0.1:0").await("listening", true)
	address, code := class["address"].(string), class["code"].(string)
	join := func(args ...string) *laptop {
		return start(t, t.TempDir(), append([]string{"join", address, "--code", code}, args...)...)
	}
	listener := join("--db", db, "--name", "李四")
	number := listener.await("joined", true)["number"].(string)

	start(t, t.TempDir(), "join", address, "--code", "0"+code).exits(1, "the code is wrong")
	join("--number", number).exits(1, "belongs to somebody else")
	join("--name", "李四").exits(1, "belongs to somebody else")
	join("--number", "328100").exits(1, "not a trainee's")
	join("--to", "32820777", "--text", "有人吗").exits(1, "not registered")

	long := "河堤出现管涌，请各组立即到二号闸集结，带上沙袋和照明 \"quoted\""
	writer := join("--to", number, "--text", long)
	from := writer.await("joined", true)["number"]
	writer.await("delivered", false)
	writer.exits(0, "")
	if m := listener.await("message", false); m["text"] != long || m["src_number"] != from || m["dst_number"] != number || m["simulated"] != true {
		t.Errorf("%v", m)
	}
	join("--to", number, "--text", "改用北斗", "--beidou").exits(0, "")
	if m := listener.await("message", false); m["text"] != "改用北斗" || m["bearer"] != "beidou" {
		t.Errorf("%v", m)
	}

	talker := join("--to", number, "--say", "muster")
	from = talker.await("joined", true)["number"]
	talker.exits(0, "")
	if call := listener.await("call", false); call["src_number"] != from || call["group"] != false {
		t.Errorf("%v", call)
	}
	if err := errors.Join(listener.Process.Signal(os.Interrupt), listener.Wait()); err != nil {
		t.Fatal(err)
	}
	checkSpeech(t, home, db)

	page := filepath.Join(home, "results.html")
	start(t, hostHome, "class", "results", page).exits(0, "")
	if text, _ := os.ReadFile(page); !bytes.Contains(text, []byte("李四")) || !bytes.Contains(text, []byte("Speaks")) {
		t.Errorf("the results lack the trainee, or the speech: %.2000s", text)
	}
}

// checkSpeech finds the clip's own frames, in order, in what the listener has stored. A busy computer may lose a few.
func checkSpeech(t *testing.T, home, db string) {
	t.Helper()
	path := filepath.Join(home, "call.frames")
	id := start(t, home, "log", "search", "--db", db, "--kind", "call").await("call", true)["id"]
	start(t, home, "log", "audio", "--db", db, fmt.Sprint(id), path).exits(0, "")
	heard, _ := os.ReadFile(path)
	clip, _ := vocoder.Clip("muster", false)
	found := 0
	for _, frames := range clip {
		if _, rest, ok := bytes.Cut(heard, frames[:]); ok {
			heard, found = rest, found+1
		}
	}
	if found < len(clip)*8/10 {
		t.Errorf("%d of the clip's %d bursts were heard", found, len(clip))
	}
}

func TestAClassOutlastsItsHostsCrash(t *testing.T) {
	t.Parallel()
	home := t.TempDir()
	host := start(t, home, "serve", "--listen", "127.0.0.1:0", "--scenario", "fault-finding")
	class := host.await("listening", true)
	address, code := class["address"].(string), class["code"].(string)
	answer := func(text string) *laptop {
		return start(t, t.TempDir(), "join", address, "--code", code, "--ticket", filepath.Join(home, "ticket"), "--to", "328100", "--text", text)
	}
	stayer := start(t, t.TempDir(), "join", address, "--code", code)
	number := stayer.await("joined", true)["number"]
	stayer.await("task", false)
	answer("2221").exits(0, "")
	first := host.await("mark", false)
	start(t, home, "serve", "--listen", address).exits(1, "another is running")
	_ = host.Process.Kill()
	_ = host.Wait()
	stayer.await("disconnected", false)

	host = start(t, home, "serve", "--listen", address)
	if again := host.await("listening", true); again["code"] != code || stayer.await("rejoined", false)["number"] != number {
		t.Errorf("%v after %v", again, class)
	}
	answer("2203").exits(0, "")
	if second := host.await("mark", false); second["number"] != first["number"] || second["task"] != 2.0 || second["outcome"] != "done" {
		t.Errorf("%v after %v", second, first)
	}
	results := start(t, home, "class", "results")
	if a, b := results.await("result", true), results.await("result", true); a["points"] != 0.0 || b["points"] != 60.0 {
		t.Errorf("%v and %v", a, b)
	}
}
