package cli

import (
	"fmt"
	"os/signal"
	"syscall"
	"time"

	"pdtdesk/app/internal/report"
)

// printer prints for a command that keeps to real time. A reader that has stopped misses lines, and holds nothing up.
type printer struct {
	*session
	lines chan string
}

func newPrinter(s *session) *printer { return &printer{s, make(chan string, 4096)} }

func (p *printer) add(keys any, text string) {
	if p.json {
		text = string(report.JSONLine(keys))
	}
	select {
	case p.lines <- text:
	default:
	}
}

// start returns what prints the rest and stops.
func (p *printer) start() (finish func()) {
	// A script may read the first line and no more.
	signal.Ignore(syscall.SIGPIPE)
	stop, done := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(done)
		for stopped := false; !stopped || len(p.lines) > 0; {
			select {
			case line := <-p.lines:
				fmt.Fprintln(p.rawOut, line)
			case <-stop:
				stopped = true
			}
		}
	}()
	return func() {
		close(stop)
		select {
		case <-done:
		case <-time.After(time.Second):
		}
	}
}
