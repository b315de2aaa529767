//go:build unix

package crash

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

const asProgram = "CRASH_TEST_DATA"

// TestMain is also a program that ends as a line of its input says.
func TestMain(m *testing.M) {
	dataDir := os.Getenv(asProgram)
	if dataDir == "" {
		os.Exit(m.Run())
	}
	cleanEnd := Watch(dataDir, "victim")
	fmt.Println("watching")
	if line, _ := bufio.NewReader(os.Stdin).ReadString('\n'); line == "panic\n" {
		go panic("on another goroutine")
		select {}
	}
	cleanEnd()
}

func run(t *testing.T, dataDir string, meanwhile func(*os.Process) (lastLine string)) {
	program := exec.Command(os.Args[0])
	program.Env = append(os.Environ(), asProgram+"="+dataDir)
	in, _ := program.StdinPipe()
	out, _ := program.StdoutPipe()
	if err := program.Start(); err != nil {
		t.Fatal(err)
	}
	if _, err := bufio.NewReader(out).ReadString('\n'); err != nil {
		t.Fatal(err)
	}
	fmt.Fprint(in, meanwhile(program.Process))
	_ = program.Wait()
}

func signal(s syscall.Signal) func(*os.Process) string {
	return func(p *os.Process) string {
		_ = p.Signal(s)
		return ""
	}
}

func TestACrashIsToldOnce(t *testing.T) {
	dataDir := filepath.Join(t.TempDir(), "数据 [1]")
	for cause, end := range map[string]func(*os.Process) string{
		"panic: on another goroutine": func(*os.Process) string {
			// Another start must leave the file of a run in progress.
			if news := News(dataDir, "victim"); news != nil {
				t.Error("told of", news)
			}
			return "panic\n"
		},
		"SIGABRT": signal(syscall.SIGABRT),
		"SIGSEGV": signal(syscall.SIGSEGV),
	} {
		run(t, dataDir, end)
		if news := News(dataDir, "other"); news != nil {
			t.Error("another program is told of", news)
		}
		news := News(dataDir, "victim")
		if len(news) != 1 {
			t.Fatalf("after %s the reports are %q", cause, news)
		}
		if text, _ := os.ReadFile(news[0]); !strings.HasPrefix(string(text), "victim development, go") || !strings.Contains(string(text), cause) {
			t.Errorf("the report of %s is:\n%s", cause, text)
		}
	}
}

func TestOtherEndsLeaveNothing(t *testing.T) {
	home := t.TempDir()
	dataDir := filepath.Join(home, "config", "data")
	run(t, dataDir, func(*os.Process) string { return "quit\n" })
	if left, _ := os.ReadDir(home); len(left) > 0 {
		t.Error("a clean end leaves", left)
	}
	run(t, dataDir, signal(syscall.SIGKILL))
	if news, left := News(dataDir, "victim"), list(dataDir, ""); news != nil || left != nil {
		t.Errorf("a kill is told as %q, and leaves %q", news, left)
	}
}

func TestOnlyTheNewestReportsStay(t *testing.T) {
	dataDir := t.TempDir()
	for range reportsKept + 2 {
		run(t, dataDir, signal(syscall.SIGABRT))
	}
	if news, left := News(dataDir, "victim"), list(dataDir, ""); len(news) != reportsKept || len(left) != reportsKept {
		t.Errorf("%d are told, and %d left", len(news), len(left))
	}
}
