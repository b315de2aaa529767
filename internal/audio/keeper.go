package audio

import (
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"pdtdesk/internal/audio/resample"
	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/dsp"
)

// pace is the keeper's timing.
type pace struct {
	tick time.Duration
	// stallTicks without a block mean that a device has gone. Ticks are counted, not time, so
	// that a machine that was asleep or busy does not blame the device.
	stallTicks int
	// retry is the pause between tries at a device that is needed, and idleScan between looks for
	// a microphone that is not needed yet.
	retry, idleScan time.Duration
}

var usualPace = pace{tick: 50 * time.Millisecond, stallTicks: 40, retry: time.Second, idleScan: 10 * time.Second}

// keeper is the one goroutine that touches the System. It opens what is wished for, and opens it
// again after a failure.
type keeper struct {
	engine *Engine
	system System
	pace   pace

	inputs, outputs []string
	scanFault       error
	scannedAt       time.Time
	scans           int

	input, output, lineIn, lineOut port
	discarded                      []int16
}

// port is one input or output.
type port struct {
	name    string
	stream  Stream
	fault   error
	triedAt time.Time
	// blocks counts the transfers since the last tick.
	blocks      atomic.Int64
	silentTicks int
	flowing     bool
}

func (k *keeper) run() {
	// On Windows the sound system works only on the thread that started it, where COM is set up.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer close(k.engine.done)
	defer k.release()
	ticker := time.NewTicker(k.pace.tick)
	defer ticker.Stop()
	for last := time.Now(); ; {
		if k.system != nil {
			k.reconcile()
		}
		select {
		case <-k.engine.quit:
			return
		case <-k.engine.wake:
		case <-ticker.C:
			elapsed := time.Since(last)
			last = last.Add(elapsed)
			k.tick(elapsed)
		}
	}
}

func (k *keeper) release() {
	k.closeAll()
	k.engine.microphone.close()
	if k.system != nil {
		_ = k.system.Close()
		k.publish()
	}
}

func (k *keeper) closeAll() {
	for _, p := range []*port{&k.input, &k.output, &k.lineIn, &k.lineOut} {
		p.close()
		p.triedAt = time.Time{}
	}
}

func (k *keeper) tick(elapsed time.Duration) {
	k.watchLines()
	if k.input.stalled(k.pace.stallTicks) {
		k.input.fail(fault.New(ErrDevice, "the microphone has stopped; it resumes by itself when it is back"))
		k.engine.microphone.restart(vocoder.Rate)
	}
	if k.output.stalled(k.pace.stallTicks) {
		k.output.fail(fault.New(ErrDevice, "the speaker has stopped; it resumes by itself when it is back"))
	}
	if k.output.stream == nil {
		// Time passes without a speaker, so that replays end and nothing stale waits for one.
		k.discarded = dsp.Resize(k.discarded, samplesIn(min(elapsed, time.Second)))
		k.engine.mixer.render(k.discarded)
	}
	k.engine.microphone.catchUp()
}

func (k *keeper) reconcile() {
	k.engine.mutex.Lock()
	wishes := k.engine.wishes
	k.engine.mutex.Unlock()

	k.input.choose(wishes.input)
	k.output.choose(wishes.output)
	k.lineIn.choose(wishes.lineIn)
	k.lineOut.choose(wishes.lineOut)
	if !wishes.listen {
		k.input.close()
	}
	if k.scanIsDue(wishes) && !k.inUse() {
		k.scan(wishes)
	}
	if k.output.mayOpen(k.pace.retry) {
		k.openOutput()
	}
	if wishes.listen && k.input.mayOpen(k.pace.retry) {
		k.openInput()
	} else if !wishes.listen {
		k.input.fault, k.input.triedAt = k.missingInput(), time.Time{}
	}
	k.openLines()
	k.publish()
}

func (k *keeper) scanIsDue(wishes wishes) bool {
	since := time.Since(k.scannedAt)
	switch {
	case k.scannedAt.IsZero() || wishes.scans != k.scans:
		return true
	case k.output.failed() || k.input.failed() && wishes.listen:
		return since >= k.pace.retry
	default:
		return (k.input.failed() || k.lineIn.failed() || k.lineOut.failed()) && since >= k.pace.idleScan
	}
}

// inUse reports whether a scan, which must close every device, would be heard.
func (k *keeper) inUse() bool {
	return k.output.stream != nil && k.engine.mixer.busy() || k.input.stream != nil && k.engine.microphone.busy()
}

func (k *keeper) scan(wishes wishes) {
	k.closeAll()
	var err error
	k.inputs, k.outputs, err = k.system.Scan()
	k.scanFault, k.scannedAt, k.scans = nil, time.Now(), wishes.scans
	if err != nil {
		k.scanFault = fault.New(ErrDevice, "the sound system does not start: %v", err)
	}
}

func (k *keeper) missingInput() error {
	switch {
	case k.scanFault != nil:
		return k.scanFault
	case k.input.name != "" && !slices.Contains(k.inputs, k.input.name):
		return fault.New(ErrDevice, "the microphone %s is not there; plug it in, or choose another", k.input.name)
	case len(k.inputs) == 0:
		return fault.New(ErrDevice, "there is no microphone; plug one in")
	}
	return nil
}

func (k *keeper) missingOutput() error {
	switch {
	case k.scanFault != nil:
		return k.scanFault
	case k.output.name != "" && !slices.Contains(k.outputs, k.output.name):
		return fault.New(ErrDevice, "the speaker %s is not there; plug it in, or choose another", k.output.name)
	case len(k.outputs) == 0:
		return fault.New(ErrDevice, "there is no speaker; plug one in")
	}
	return nil
}

func (k *keeper) openInput() {
	if err := k.missingInput(); err != nil {
		k.input.fail(err)
	} else if err := k.input.open(k.system.OpenInput, k.engine.microphone.restart); err != nil {
		k.input.fail(fault.New(ErrDevice, "the microphone does not open (%v); another program may hold it", err))
	}
}

func (k *keeper) openOutput() {
	if err := k.missingOutput(); err != nil {
		k.output.fail(err)
	} else if err := k.output.open(k.system.OpenOutput, k.engine.speakerFeed); err != nil {
		k.output.fail(fault.New(ErrDevice, "the speaker does not open (%v); another program may hold it", err))
	}
}

func (k *keeper) publish() {
	k.engine.mutex.Lock()
	defer k.engine.mutex.Unlock()
	k.engine.devices = Status{
		Inputs: k.inputs, InputOpen: k.input.flowing, InputFault: k.input.fault,
		Outputs: k.outputs, OutputOpen: k.output.flowing, OutputFault: k.output.fault,
		LineInFault: k.lineIn.fault, LineOutFault: k.lineOut.fault,
	}
}

// speakerFeed returns what fills the blocks of an output that runs at rate.
func (e *Engine) speakerFeed(rate int) func([]int16) {
	converter := resample.New(vocoder.Rate, rate)
	var mixed, ready []int16
	return func(block []int16) {
		for len(ready) < len(block) {
			mixed = dsp.Resize(mixed, ((len(block)-len(ready))*vocoder.Rate+rate-1)/rate)
			e.mixer.render(mixed)
			e.microphone.played.put(mixed)
			ready = converter.Append(ready, mixed)
		}
		ready = dsp.Drop(ready, copy(block, ready))
	}
}

func (p *port) choose(name string) {
	if name != p.name {
		p.close()
		p.name, p.fault, p.triedAt = name, nil, time.Time{}
	}
}

func (p *port) failed() bool { return p.stream == nil && p.fault != nil }

func (p *port) mayOpen(retry time.Duration) bool {
	return p.stream == nil && time.Since(p.triedAt) >= retry
}

func (p *port) open(open func(name string) (Stream, error), connect func(rate int) func([]int16)) error {
	stream, err := open(p.name)
	if err != nil {
		return err
	}
	p.stream, p.silentTicks = stream, 0
	p.blocks.Store(0)
	transfer := connect(stream.Rate())
	return stream.Start(func(block []int16) {
		transfer(block)
		p.blocks.Add(1)
	})
}

// stalled is called at each tick. A fault is cleared only once sound flows.
func (p *port) stalled(limit int) bool {
	if p.stream == nil {
		return false
	}
	if p.silentTicks++; p.blocks.Swap(0) > 0 {
		p.silentTicks, p.flowing, p.fault = 0, true, nil
	}
	return p.silentTicks >= limit
}

func (p *port) fail(err error) {
	p.close()
	p.fault, p.triedAt = err, time.Now()
}

func (p *port) close() {
	if p.stream != nil {
		_ = p.stream.Close() // it fails when the device has gone
	}
	p.stream, p.flowing = nil, false
}

func samplesIn(d time.Duration) int { return int(d * vocoder.Rate / time.Second) }

func durationOf(samples int) time.Duration {
	return time.Duration(samples) * time.Second / vocoder.Rate
}
