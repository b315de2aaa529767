package workstation

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/recording"
)

// RecentTime is how much of a stream can be saved after the event.
const RecentTime = 30 * time.Second

func (p *Pipeline) capture(f *feed) recording.Capture {
	c := recording.Capture{
		Rate: f.rate, CentreHz: f.centreHz, Start: p.source.LogSource().Start.Add(f.time()),
		Format: "cf32", Description: f.name, Simulated: p.source.Simulated,
	}
	for _, format := range []string{"cu8", "cs8", "cs16"} {
		if strings.HasSuffix(p.source.Format, format) {
			c.Format = format
		}
	}
	if f.stream != nil {
		c.Hardware = f.stream.Status().Hardware
	}
	return c
}

// pathFor numbers the files where there are several tuners.
func (p *Pipeline) pathFor(path string, tuner int) string {
	if len(p.feeds) == 1 {
		return path
	}
	return fmt.Sprint(strings.TrimSuffix(strings.TrimSuffix(path, ".sigmf-meta"), ".sigmf-data"), "-", tuner+1)
}

// sampleSink takes a copy of a tuner's samples. It keeps its first error for Close.
type sampleSink interface {
	WriteIQ([]complex64)
	Skip(samples int64)
	// Dropped counts the samples that the disk was too slow for.
	Dropped() int64
	Err() error
	Close() error
}

// patientWriter waits for the disk, which suits a source that can wait too. The Writer keeps the
// failure for Err and Close.
type patientWriter struct{ *recording.Writer }

func (w patientWriter) WriteIQ(iq []complex64) { _ = w.Writer.WriteIQ(iq) }

func (w patientWriter) Skip(samples int64) { _ = w.Writer.Skip(samples) }

func (patientWriter) Dropped() int64 { return 0 }

// unsaved is the most samples that are missing from the recordings, or from the last seconds.
func (f *feed) unsaved() int64 {
	samples := f.droppedBefore
	if f.recorder != nil {
		samples += f.recorder.Dropped()
	}
	if f.recent != nil {
		samples = max(samples, f.recent.Dropped())
	}
	return samples
}

// Record writes each tuner's samples to SigMF from now on, and returns the files' names.
func (p *Pipeline) Record(path string) (paths []string, err error) {
	if len(p.feeds) == 0 {
		return nil, fault.New(errors.ErrUnsupported, "%s holds no IQ samples, so it cannot be recorded as SigMF", p.source.Name)
	}
	for i, f := range p.feeds {
		writer, err := recording.Create(p.pathFor(path, i), p.capture(f))
		if err != nil {
			return nil, errors.Join(err, p.StopRecording())
		}
		if f.recorder = (patientWriter{writer}); p.source.Live {
			f.recorder = recording.Queued(writer)
		}
		paths = append(paths, writer.Path())
	}
	return paths, nil
}

// RecordingFault returns why the recording has stopped growing, if it has.
func (p *Pipeline) RecordingFault() error {
	for _, f := range p.feeds {
		if f.recorder != nil && f.recorder.Err() != nil {
			return f.recorder.Err()
		}
	}
	return nil
}

// StopRecording completes the files.
func (p *Pipeline) StopRecording() (err error) {
	for _, f := range p.feeds {
		if f.recorder != nil {
			f.droppedBefore += f.recorder.Dropped()
			err, f.recorder = cmp.Or(err, f.recorder.Close()), nil
		}
	}
	return err
}

// Record starts a recording of a stream.
func (p *Player) Record(path string) ([]string, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	paths, err := p.pipeline.Record(path)
	if err == nil {
		p.recordedFrom = p.pipeline.Time()
	}
	return paths, err
}

// StopRecording completes the recording.
func (p *Player) StopRecording() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.recordedFrom = noSeek
	return p.pipeline.StopRecording()
}

// SaveRecent writes a stream's last RecentTime as SigMF, while decoding goes on.
func (p *Player) SaveRecent(path string) (paths []string, err error) {
	p.mu.Lock()
	pipeline := p.pipeline
	p.mu.Unlock()
	for i, f := range pipeline.feeds {
		if f.recent == nil {
			break
		}
		saved, _, err := f.recent.Save(pipeline.pathFor(path, i))
		if err != nil {
			return paths, err
		}
		paths = append(paths, saved)
	}
	return paths, nil
}
