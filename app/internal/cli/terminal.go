package cli

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

func isTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// progress is a bar on standard error, where that is a terminal and the work is long.
type progress struct {
	bar     *progressbar.ProgressBar
	started time.Time
}

func (s *session) newProgress(length time.Duration) *progress {
	p := &progress{started: time.Now()}
	if length > 0 && isTerminal(s.errOut) {
		p.bar = progressbar.NewOptions64(int64(length), progressbar.OptionSetWriter(s.errOut),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
	}
	return p
}

func (p *progress) sharesScreen() bool { return p.bar != nil }

// A bar that cannot be drawn is no reason to stop decoding, so show and clear ignore errors.
func (p *progress) show(done time.Duration) {
	if p.bar != nil && time.Since(p.started) > time.Second {
		_ = p.bar.Set64(int64(done))
	}
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
