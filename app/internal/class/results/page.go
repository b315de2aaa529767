package results

import (
	"bufio"
	"bytes"
	"context"
	_ "embed"
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"
	"os"
	"time"

	"pdtdesk/app/internal/class/record"
	"pdtdesk/app/internal/voice"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/audio"
	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/sheet"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/textfile"
)

// maxSamples is an hour of speech, which makes a page of 77 MB.
const maxSamples = 3600 * vocoder.Rate

//go:embed page.html
var pageText string

// sound is a moment's speech, or why it cannot be played.
type sound struct {
	URL template.URL
	Why string
}

type player struct {
	ctx     context.Context
	plugin  string
	samples int
}

func (p *player) play(l *Lesson, m Moment) (sound, error) {
	if p.samples > maxSamples {
		return sound{Why: words.T("The page holds no more than an hour of speech.")}, nil
	}
	replay := voice.NewReplay(p.ctx, m.Recording, voice.Means{Plugin: p.plugin, Keys: l.Keys})
	if p.samples += len(replay.Samples); len(replay.Samples) == 0 {
		return sound{Why: words.Error(replay.LeftOut)}, p.ctx.Err()
	}
	var wav bytes.Buffer
	err := audio.WriteWAV(&wav, replay.Samples)
	return sound{URL: template.URL("data:audio/wav;base64," + base64.StdEncoding.EncodeToString(wav.Bytes()))}, err //nolint:gosec // it holds only Base64
}

func (c *Class) writePage(ctx context.Context, path, plugin string) error {
	page, err := template.New("").Funcs(template.FuncMap{
		"T": words.T, "either": words.Either, "language": words.Language, "play": (&player{ctx: ctx, plugin: plugin}).play, "outcome": (*Lesson).outcome,
		"date":  func(t time.Time) string { return t.Local().Format("2006-01-02 15:04") },
		"clock": func(t time.Time) string { return t.Local().Format(time.TimeOnly) },
		"count": func(i int) int { return i + 1 },
		"took":  func(m sim.Mark) string { return fmt.Sprintf("%.0f s", m.Took.Seconds()) },
		"score": func(l *Lesson, r *Result) string {
			points, most := record.Score(l.Tasks, r.Marks)
			return fmt.Sprintf("%d / %d", points, most)
		},
	}).Parse(pageText)
	if err != nil {
		return err
	}
	return sheet.Explain(path, textfile.Replace(path, func(file *os.File) error {
		out := bufio.NewWriter(file)
		return errors.Join(page.Execute(out, c), out.Flush())
	}))
}
