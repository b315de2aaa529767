package record

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"pdtdesk/internal/fault"
)

// ErrRecord means that a file is not the record of a class.
var ErrRecord = errors.New("bad record")

const (
	// Folder holds the records, within a data folder.
	Folder           = "classes"
	ending, nameTime = ".jsonl", "20060102-150405.000"
	// maxLine holds a scenario at its limit, with every character escaped.
	maxLine = 16 << 20
	queued  = 8192
)

// List returns the records of a folder, the latest first.
func List(folder string) (paths []string) {
	entries, _ := os.ReadDir(folder) // with no folder there are none
	for _, e := range slices.Backward(entries) {
		if strings.HasSuffix(e.Name(), ending) {
			paths = append(paths, filepath.Join(folder, e.Name()))
		}
	}
	return paths
}

// Describe reads a record's name.
func Describe(path string) (start time.Time, port int) {
	name := strings.TrimSuffix(filepath.Base(path), ending)
	start, _ = time.ParseInLocation(nameTime, name[:min(len(name), len(nameTime))], time.Local) // a name of the user's gives none
	port, _ = strconv.Atoi(name[strings.LastIndex(name, "-")+1:])
	return start, port
}

// Latest returns the last record of a port, if it has been written to since a time, or else "".
func Latest(folder string, port int, since time.Time) string {
	for _, path := range List(folder) {
		if _, its := Describe(path); its == port {
			if info, err := os.Stat(path); err != nil || info.ModTime().Before(since) {
				return ""
			}
			return path
		}
	}
	return ""
}

// Read gives each entry of a record in turn. It passes over a damaged line, such as a crash leaves, and counts those.
func Read(path string, take func(*Entry)) (damaged int, err error) {
	file, err := os.Open(path)
	if err != nil {
		return 0, fault.New(err, "the record %s cannot be read: %v", path, errors.Unwrap(err))
	}
	defer file.Close()
	if damaged, err = read(file, take); err != nil {
		return damaged, fault.New(err, "%s: %v", path, err)
	}
	return damaged, nil
}

func read(from io.Reader, take func(*Entry)) (damaged int, err error) {
	lines, begun := bufio.NewScanner(from), false
	lines.Buffer(nil, maxLine)
	for lines.Scan() {
		var e Entry
		line := bytes.TrimSpace(bytes.TrimPrefix(lines.Bytes(), []byte("\uFEFF")))
		switch err := json.Unmarshal(line, &e); {
		case len(line) == 0:
		case !begun && (err != nil || e.Class == nil):
			return 0, errNoRecord
		case !begun && e.Class.Version > Version:
			return 0, fault.New(ErrRecord, "it is from a later version of PDT Desk")
		case err != nil:
			damaged++
		default:
			begun = true
			take(&e)
		}
	}
	if !begun {
		return 0, errNoRecord
	}
	return damaged, lines.Err()
}

var errNoRecord = fault.New(ErrRecord, "it is not the record of a class")

// Writer adds to a record on a goroutine of its own, so that a slow disk holds no slot up.
type Writer struct {
	Path string

	queue chan *Entry
	done  chan struct{}
	fault atomic.Pointer[error]
}

// Create starts a record. Only its owner may read it, since it holds the codes.
func Create(folder string, class Class) (*Writer, error) {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, fault.New(err, "the class cannot be recorded: %v", err)
	}
	now := time.Now()
	w, err := open(filepath.Join(folder, fmt.Sprintf("%s-%d%s", now.Format(nameTime), class.Port, ending)), os.O_CREATE|os.O_EXCL)
	if err == nil {
		class.Version = Version
		w.Add(Entry{At: now, Class: &class})
	}
	return w, err
}

// Append goes on with a record.
func Append(path string) (*Writer, error) { return open(path, 0) }

func open(path string, flags int) (*Writer, error) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|flags, 0o600)
	if err != nil {
		return nil, fault.New(err, "the class cannot be recorded: %v", err)
	}
	w := &Writer{Path: path, queue: make(chan *Entry, queued), done: make(chan struct{})}
	go w.run(file, flags == 0)
	return w, nil
}

// run starts a new line after whatever may have been cut short.
func (w *Writer) run(file *os.File, torn bool) {
	defer close(w.done)
	defer file.Close()
	unsynced := false
	for e := range w.queue {
		line, err := json.Marshal(e)
		if torn {
			line = append([]byte("\n"), line...)
		}
		if err == nil {
			_, err = file.Write(append(line, '\n'))
		}
		if unsynced = unsynced || e.Event == nil && e.Speech == nil; err == nil && unsynced && len(w.queue) == 0 {
			err, unsynced = file.Sync(), false
		}
		if torn = err != nil; torn {
			w.fail(err)
		}
	}
}

func (w *Writer) fail(err error) {
	w.fault.CompareAndSwap(nil, new(fault.New(err, "not all of the class is being recorded: %v", err)))
}

// Add never waits. An entry with no time is dated now.
func (w *Writer) Add(e Entry) {
	if e.At.IsZero() {
		e.At = time.Now()
	}
	select {
	case w.queue <- &e:
	default:
		w.fail(fault.New(os.ErrDeadlineExceeded, "the disk is too slow"))
	}
}

// Fault tells why something was not written, if so.
func (w *Writer) Fault() error {
	if err := w.fault.Load(); err != nil {
		return *err
	}
	return nil
}

// Close writes what is queued.
func (w *Writer) Close() error {
	close(w.queue)
	<-w.done
	return w.Fault()
}
