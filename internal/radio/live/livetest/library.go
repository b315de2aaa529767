package livetest

import (
	_ "embed" // the fake's source
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
)

//go:embed testdata/librtlsdr.c
var librarySource string

// Library is a fake librtlsdr with four USB ports, numbered from 0 and empty at first. It is
// steered through files, so it serves a child process too.
type Library struct {
	tb     testing.TB
	folder string
}

// NewLibrary compiles the fake with gcc, and names it in PDTDESK_RTLSDR_LIBRARY until the test ends.
func NewLibrary(tb testing.TB, gccFlags ...string) *Library {
	tb.Helper()
	if runtime.GOOS == "windows" {
		tb.Skip("the fake librtlsdr needs POSIX")
	}
	l := &Library{tb, tb.TempDir()}
	file := filepath.Join(l.folder, "librtlsdr.so")
	flags := []string{"-shared", "-fPIC", "-pthread", "-Wall", "-DFOLDER=" + strconv.Quote(l.folder), "-o", file, "-x", "c", "-"}
	gcc := exec.Command("gcc", append(flags, gccFlags...)...)
	gcc.Stdin = strings.NewReader(librarySource)
	if output, err := gcc.CombinedOutput(); err != nil {
		tb.Fatalf("compiling the fake librtlsdr: %v\n%s", err, output)
	}
	tb.Setenv("PDTDESK_RTLSDR_LIBRARY", file)
	return l
}

// Plug puts a dongle in a port. Until SetSamples, its every I byte is its centre in whole MHz
// modulo 256, and its every Q byte is the port. It sends at the pace of its rate.
func (l *Library) Plug(port int, serial string) { l.write(port, "serial", []byte(serial)) }

// Unplug pulls a dongle out. Those in later ports move down one index.
func (l *Library) Unplug(port int) {
	if err := os.Remove(l.path(port, "serial")); err != nil {
		l.tb.Fatal(err)
	}
}

// SetSamples gives the cu8 bytes that a port's dongle sends over and over, from when it is next opened.
func (l *Library) SetSamples(port int, cu8 []byte) { l.write(port, "samples", cu8) }

// SetOpenError makes rtlsdr_open return a libusb error, such as -6 for busy. 0 mends it.
func (l *Library) SetOpenError(port, code int) { l.write(port, "error", []byte(strconv.Itoa(code))) }

// SetSilent keeps a dongle's read running with no samples.
func (l *Library) SetSilent(port int, silent bool) { l.setFlag(port, "silent", silent) }

// SetHung makes a dongle's read silent, and deaf to a cancel.
func (l *Library) SetHung(port int, hung bool) { l.setFlag(port, "hung", hung) }

// Calls returns what a port's dongles were told, oldest first: "open", "rate 2400000",
// "centre 383000000", "ppm -3", "agc 0", "manual 1", "gain 297", "bias 1", "close".
func (l *Library) Calls(port int) []string {
	text, err := os.ReadFile(l.path(port, "calls"))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		l.tb.Fatal(err)
	}
	return strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' })
}

func (l *Library) setFlag(port int, name string, on bool) {
	if on {
		l.write(port, name, []byte("1"))
	} else {
		l.write(port, name, []byte("0"))
	}
}

func (l *Library) path(port int, name string) string {
	return filepath.Join(l.folder, fmt.Sprintf("%d.%s", port, name))
}

// write renames the file into place, so that the fake never sees half of it.
func (l *Library) write(port int, name string, data []byte) {
	draft := l.path(port, "draft")
	if err := errors.Join(os.WriteFile(draft, data, 0o600), os.Rename(draft, l.path(port, name))); err != nil {
		l.tb.Fatal(err)
	}
}
