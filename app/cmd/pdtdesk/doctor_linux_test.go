package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"pdtdesk/app/internal/crash"
	"pdtdesk/app/internal/doctor"
	"pdtdesk/internal/audio/audiotest"
)

func TestDoctorTriesTheRealLibraries(t *testing.T) {
	audiotest.Start(t)
	for status, screen := range map[doctor.Status][]string{doctor.OK: nil, doctor.Failed: {"-extension", "GLX"}} {
		s := newSession(t, screen...)
		t.Setenv(asProgram, "1")
		t.Setenv("DISPLAY", s.display)
		results := doctor.Examine(t.Context(), doctor.Patient{DataDir: s.folder, LogPath: filepath.Join(s.folder, "log.db"), Window: os.Args[0]})
		if gl, sound := results[0], results[1]; gl.Status != status || sound.Status != doctor.OK {
			t.Errorf("with Xvfb %v: %+v and %+v", screen, gl, sound)
		}
	}
}

func TestWithoutOpenGLTheWindowSaysSoAndEnds(t *testing.T) {
	s := newSession(t, "-extension", "GLX")
	program := exec.CommandContext(t.Context(), os.Args[0], "--data", s.folder)
	program.Env = s.env
	if out, _ := program.CombinedOutput(); program.ProcessState.ExitCode() != 1 || !strings.Contains(string(out), "pdtctl doctor") {
		t.Errorf("%v: %s", program.ProcessState, out)
	}
}

func TestTheStartAfterACrashNamesItsReport(t *testing.T) {
	s := start(t, "--screen", "band")
	if err := s.program.Process.Signal(syscall.SIGABRT); err != nil {
		t.Fatal(err)
	}
	_ = s.program.Wait()
	s.open("--screen", "band")
	reports, _ := filepath.Glob(filepath.Join(crash.Folder(s.folder), "*-pdtdesk.txt"))
	if len(reports) != 1 {
		t.Fatal("the reports are", reports)
	}
	if text, _ := os.ReadFile(reports[0]); !strings.Contains(string(text), "SIGABRT") {
		t.Errorf("the report is %s", text)
	}
}
