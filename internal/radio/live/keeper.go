package live

import (
	"context"
	"math"
	"time"
)

// keeper is the one goroutine that controls a stream's device: it tunes it, and reopens it after a fault.
type keeper struct {
	stream   *Stream
	device   device
	settings Settings
	retry    time.Duration
	// powered means that we turned the bias tee on, and it may still be.
	powered bool

	stopDrain context.CancelFunc
	drained   chan error
}

func (k *keeper) run(ctx context.Context) {
	for {
		err := k.serve(ctx)
		if ctx.Err() == nil {
			k.stream.noteTrouble(err)
		}
		k.release()
		if !k.resume(ctx) {
			return
		}
	}
}

// serve drains the open device until it fails or the stream closes.
func (k *keeper) serve(ctx context.Context) error {
	k.startDraining(ctx)
	for {
		select {
		case err := <-k.drained:
			k.stopDrain()
			return err
		case request := <-k.stream.requests:
			refusal, failure := k.change(ctx, request.settings)
			request.result <- refusal
			if failure != nil {
				return failure
			}
		}
	}
}

func (k *keeper) startDraining(ctx context.Context) {
	ctx, k.stopDrain = context.WithCancel(ctx)
	k.drained = make(chan error, 1)
	go func() { k.drained <- k.device.drain(ctx, k.stream.ring) }()
}

// change applies new settings. After a failure, which is the old ones refused too, nothing drains.
func (k *keeper) change(ctx context.Context, wanted Settings) (refusal, failure error) {
	if wanted.sameTuning(k.settings) {
		if refusal = k.setFrontEnd(wanted); refusal == nil {
			k.settings = wanted
		} else {
			_ = k.setFrontEnd(k.settings) // if the device has gone, the drain says so
		}
		return refusal, nil
	}
	k.stopDrain()
	<-k.drained //nolint:errcheck // it was told to stop
	if refusal = k.apply(wanted); refusal == nil {
		k.settings = wanted
		k.stream.ring.restart(wanted.Rate)
	} else if failure = k.apply(k.settings); failure != nil {
		return refusal, failure
	}
	k.stream.ring.pause()
	k.startDraining(ctx)
	return refusal, nil
}

// resume tries to open the device until it can, or the stream closes.
func (k *keeper) resume(ctx context.Context) bool {
	for ctx.Err() == nil {
		hardware, err := k.reopen(ctx)
		if err == nil {
			if err = k.adopt(hardware); err == nil {
				return true
			}
		}
		if ctx.Err() == nil {
			k.stream.noteTrouble(err)
		}
	}
	return false
}

// reopen makes one attempt in the background, so that Tune does not wait for a dead server.
func (k *keeper) reopen(ctx context.Context) (string, error) {
	var hardware string
	opened := make(chan error, 1)
	go func() {
		err := context.Canceled
		select {
		case <-time.After(k.retry):
			hardware, err = k.device.open(ctx)
		case <-ctx.Done():
		}
		opened <- err
	}()
	for {
		select {
		case err := <-opened:
			return hardware, err
		case request := <-k.stream.requests:
			if !request.settings.sameTuning(k.settings) {
				k.stream.ring.restart(request.settings.Rate)
			}
			k.settings = request.settings
			request.result <- nil
		}
	}
}

// adopt sets up a device that has just been opened, or else releases it.
func (k *keeper) adopt(hardware string) error {
	if err := k.apply(k.settings); err != nil {
		k.release()
		return err
	}
	k.stream.noteHardware(hardware)
	return nil
}

func (k *keeper) apply(s Settings) error {
	if err := k.device.tune(uint32(math.Round(s.CentreHz)), uint32(math.Round(s.Rate)), s.PPM); err != nil {
		return err
	}
	return k.setFrontEnd(s)
}

// setFrontEnd leaves alone a bias tee that we were never asked to turn on.
func (k *keeper) setFrontEnd(s Settings) error {
	if err := k.device.setGain(s.GainDB); err != nil || !s.BiasTee && !k.powered {
		return err
	}
	err := k.device.setBiasTee(s.BiasTee)
	if err == nil {
		k.powered = s.BiasTee
	}
	return err
}

func (k *keeper) release() {
	if k.powered {
		// A device that has gone cannot hear this, so powered stays set for when it returns.
		_ = k.device.setBiasTee(false)
	}
	k.device.close()
}
