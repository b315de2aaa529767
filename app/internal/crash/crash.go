// Package crash keeps what the runtime prints as a program dies, in the data folder.
package crash

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"pdtdesk/app/internal/version"
)

const (
	// The runtime needs its file open beforehand. So each run has one, named START-PID-PROGRAM,
	// which holds a line of heading unless the run crashed.
	untold = ".log"
	told   = ".txt"

	reportsKept = 20
)

// Folder is where a data folder keeps the reports.
func Folder(dataDir string) string { return filepath.Join(dataDir, "crashes") }

// Watch sends a panic on any goroutine, or a fatal signal, to a report. Call cleanEnd last, and not
// by defer, which a panic would run. Where no report can be made, the program runs without.
func Watch(dataDir, program string) (cleanEnd func()) {
	made := missingFolders(Folder(dataDir))
	path := filepath.Join(Folder(dataDir), fmt.Sprintf("%s-%d-%s%s", time.Now().Format("20060102-150405"), os.Getpid(), program, untold))
	if os.MkdirAll(Folder(dataDir), 0o750) == nil {
		if file, err := os.OpenFile(path, os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o600); err == nil {
			fmt.Fprintf(file, "%s %s, %s, %s/%s\n", program, version.Version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
			_ = debug.SetCrashOutput(file, debug.CrashOptions{})
			_ = file.Close() // the runtime holds a copy
		}
	}
	return func() {
		_ = debug.SetCrashOutput(nil, debug.CrashOptions{})
		// A command that stores nothing leaves nothing. A folder that has come into use stays.
		for _, leftover := range append([]string{path}, made...) {
			_ = os.Remove(leftover)
		}
	}
}

// missingFolders returns a folder and its parents, as far as they do not exist.
func missingFolders(folder string) (missing []string) {
	for ; folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		if _, err := os.Lstat(folder); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		missing = append(missing, folder)
	}
	return missing
}

// News returns the reports of a program's crashes that have not been returned before. It clears away
// the files of runs that were killed, and the oldest reports.
func News(dataDir, program string) (reports []string) {
	for _, path := range list(dataDir, "-"+program+untold) {
		text, err := os.ReadFile(path)
		if _, trace, _ := bytes.Cut(text, []byte("\n")); len(trace) > 0 {
			if report := strings.TrimSuffix(path, untold) + told; os.Rename(path, report) == nil {
				reports = append(reports, report)
			}
		} else if err == nil && !running(path) {
			_ = os.Remove(path)
		}
	}
	all := list(dataDir, told)
	for _, old := range all[:max(len(all)-reportsKept, 0)] {
		_ = os.Remove(old)
		reports = slices.DeleteFunc(reports, func(report string) bool { return report == old })
	}
	return reports
}

// list returns the files with an ending, the oldest first.
func list(dataDir, ending string) (paths []string) {
	entries, _ := os.ReadDir(Folder(dataDir))
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), ending) {
			paths = append(paths, filepath.Join(Folder(dataDir), entry.Name()))
		}
	}
	return paths
}

// running is always false on Windows, which itself refuses to remove a file that is open.
func running(path string) bool {
	parts := strings.Split(filepath.Base(path), "-")
	pid, _ := strconv.Atoi(parts[len(parts)-2])
	process, err := os.FindProcess(pid)
	if err != nil {
		return false
	}
	defer process.Release() //nolint:errcheck // nothing more can be done with it
	err = process.Signal(syscall.Signal(0))
	return err == nil || errors.Is(err, fs.ErrPermission)
}
