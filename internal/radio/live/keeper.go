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
}

func (k *keeper) run(ctx context.Context) {
	for {
		err := k.device.drain(ctx, k.stream.ring)
		if ctx.Err() == nil {
			k.stream.noteTrouble(err)
		}
		k.release()
		if !k.resume(ctx) {
			return
		}
	}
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

func (k *keeper) reopen(ctx context.Context) (string, error) {
	select {
	case <-time.After(k.retry):
		return k.device.open(ctx)
	case <-ctx.Done():
		return "", ctx.Err()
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

// apply leaves alone a bias tee that we were never asked to turn on.
func (k *keeper) apply(s Settings) error {
	if err := k.device.tune(uint32(math.Round(s.CentreHz)), uint32(math.Round(s.Rate)), s.PPM); err != nil {
		return err
	}
	if err := k.device.setGain(s.GainDB); err != nil || !s.BiasTee {
		return err
	}
	err := k.device.setBiasTee(true)
	k.powered = k.powered || err == nil
	return err
}

func (k *keeper) release() {
	if k.powered {
		// A device that has gone cannot hear this, so powered stays set for when it returns.
		_ = k.device.setBiasTee(false)
	}
	k.device.close()
}
