package vocoder

import (
	"encoding/binary"
	"errors"
	"sync"
	"time"

	"pdtdesk/internal/fault"
)

// Patience is how long a plug-in is waited for.
type Patience struct {
	// Burst is the longest that Encode or Decode waits. A later reply is thrown away.
	Burst time.Duration
	// Start is the wait for the greeting, and Hang the silence after which the program is ended.
	Start, Hang time.Duration
	// Restart is the pause before a program that failed is run again.
	Restart time.Duration
}

// RealTime keeps each wait under the length of a burst.
var RealTime = Patience{Burst: 50 * time.Millisecond, Start: 3 * time.Second, Hang: time.Second, Restart: 500 * time.Millisecond}

var (
	errLate = errors.New("no reply in time")
	// errBurstFailed marks a burst that a plug-in failed on: it has a reason to show, and is concealed.
	errBurstFailed = errors.Join(ErrPlugin, ErrDamaged)
)

// Plugin is a Codec in a separate program, which is run again if it crashes, hangs or talks nonsense.
type Plugin struct {
	PluginInfo
	path     string
	patience Patience

	running  *process
	failure  error
	failedAt time.Time
	closed   bool
	stopping sync.WaitGroup
}

// StartPlugin runs a plug-in, and waits for its greeting.
func StartPlugin(path string, patience Patience) (*Plugin, error) {
	p := &Plugin{path: path, patience: patience}
	if err := p.ready(time.Now().Add(patience.Start)); err != nil {
		_ = p.Close()
		return nil, err
	}
	return p, nil
}

// Encode implements Codec.
func (p *Plugin) Encode(pcm *PCM, sealed bool) (Frames, error) {
	if !p.CanEncode {
		return Frames{}, fault.New(ErrCannotEncode, "the vocoder plug-in %s only decodes, so it cannot be used to talk", p.path)
	}
	line, err := p.exchange(formatRequest("ENCODE", sealed, pcmBytes(pcm)))
	if err != nil {
		return Frames{}, err
	}
	data, ok := parseReply(line, "FRAMES", len(Frames{}))
	if !ok {
		return Frames{}, p.failOnNonsense(line)
	}
	return Frames(data), nil
}

// Decode implements Codec. An error of the plug-in's is both ErrPlugin and ErrDamaged.
func (p *Plugin) Decode(frames Frames, sealed bool, pcm *PCM) error {
	clear(pcm[:])
	if frames == (Frames{}) {
		return ErrDamaged
	}
	line, err := p.exchange(formatRequest("DECODE", sealed, frames[:]))
	if err != nil {
		return err
	}
	if line == "DAMAGED" {
		return ErrDamaged
	}
	data, ok := parseReply(line, "PCM", 2*BurstSamples)
	if !ok {
		return p.failOnNonsense(line)
	}
	_, err = binary.Decode(data, binary.LittleEndian, pcm[:])
	return err
}

// Close ends the program.
func (p *Plugin) Close() error {
	p.closed = true
	p.stop()
	p.stopping.Wait()
	return nil
}

func (p *Plugin) exchange(request string) (string, error) {
	deadline := time.Now().Add(p.patience.Burst)
	if err := p.ready(deadline); err != nil {
		return "", err
	}
	p.running.ask(request)
	return p.await(deadline)
}

// ready sees that the program runs, has greeted, and owes no reply.
func (p *Plugin) ready(deadline time.Time) error {
	if p.closed {
		return ErrClosed
	}
	if p.running == nil {
		if time.Since(p.failedAt) < p.patience.Restart {
			return p.failure
		}
		var err error
		if p.running, err = startProcess(p.path); err != nil {
			return p.fail(fault.New(errBurstFailed, "the vocoder plug-in %s cannot be run (%v); check its path and permissions", p.path, err))
		}
	}
	if p.running.owedSince.IsZero() {
		return nil
	}
	line, err := p.await(deadline)
	if err != nil || p.running.greeted {
		return err
	}
	info, ok := parseGreeting(line)
	if !ok {
		return p.fail(fault.New(errBurstFailed, "%s is not a vocoder plug-in of protocol 1: it began with %.40q", p.path, line))
	}
	p.PluginInfo, p.running.greeted = info, true
	return nil
}

func (p *Plugin) await(deadline time.Time) (string, error) {
	line, err := p.running.await(deadline)
	switch {
	case err == nil:
		return line, nil
	case !errors.Is(err, errLate):
		return "", p.fail(fault.New(errBurstFailed, "the vocoder plug-in %s has stopped", p.path))
	}
	limit := p.patience.Start
	if p.running.greeted {
		limit = p.patience.Hang
	}
	late := fault.New(errBurstFailed, "the vocoder plug-in %s does not answer in time", p.path)
	if time.Since(p.running.owedSince) >= limit {
		return "", p.fail(late)
	}
	return "", late
}

func (p *Plugin) failOnNonsense(line string) error {
	return p.fail(fault.New(errBurstFailed, "the vocoder plug-in %s gave an answer that is not in the protocol: %.40q", p.path, line))
}

func (p *Plugin) fail(err error) error {
	p.stop()
	p.failure, p.failedAt = err, time.Now()
	return err
}

func (p *Plugin) stop() {
	if p.running != nil {
		p.stopping.Go(p.running.stop)
		p.running = nil
	}
}
