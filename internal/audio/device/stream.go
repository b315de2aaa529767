package device

import (
	"errors"
	"sync"
	"time"

	"github.com/gordonklaus/portaudio"

	"pdtdesk/internal/audio"
	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/radio/dsp"
)

const (
	blocksASecond = 100
	// An input's buffer delays nothing while it is drained in time. An output's is always full.
	inputBuffer  = 60 * time.Millisecond
	outputBuffer = 20 * time.Millisecond
)

type stream struct {
	open           *portaudio.Stream
	rate, channels int
	transfer       func([]int16)
	mono           []int16
}

// skipLowStreamNumbers works around the binding, which passes each stream's number as a pointer.
// Go ends a program that holds a pointer under 4096 while its stack moves, or under the race
// detector. An open that fails for want of a callback uses up a number.
var skipLowStreamNumbers = sync.OnceFunc(func() {
	for range 4096 {
		_, _ = portaudio.OpenStream(portaudio.StreamParameters{})
	}
})

// openStream takes the first format that the device accepts.
func openStream(device *portaudio.DeviceInfo, input bool) (audio.Stream, error) {
	library.Lock()
	defer library.Unlock()
	skipLowStreamNumbers()
	var err error
	for _, rate := range []int{vocoder.Rate, int(device.DefaultSampleRate), 48000, 44100, 16000} {
		for _, channels := range []int{1, 2} {
			s := &stream{rate: rate, channels: channels}
			parameters := portaudio.StreamParameters{SampleRate: float64(rate), FramesPerBuffer: rate / blocksASecond}
			callback := s.play
			if input {
				parameters.Input = portaudio.StreamDeviceParameters{Device: device, Channels: channels, Latency: inputBuffer}
				callback = s.record
			} else {
				parameters.Output = portaudio.StreamDeviceParameters{Device: device, Channels: channels, Latency: outputBuffer}
			}
			if s.open, err = portaudio.OpenStream(parameters, callback); err == nil {
				return s, nil
			}
			if errors.Is(err, portaudio.DeviceUnavailable) {
				return nil, err
			}
		}
	}
	return nil, err
}

func (s *stream) record(block []int16) {
	s.mono = dsp.Resize(s.mono, len(block)/s.channels)
	for i := range s.mono {
		frame := block[i*s.channels:][:s.channels]
		s.mono[i] = int16((int(frame[0]) + int(frame[len(frame)-1])) / 2)
	}
	s.transfer(s.mono)
}

func (s *stream) play(block []int16) {
	s.mono = dsp.Resize(s.mono, len(block)/s.channels)
	s.transfer(s.mono)
	for i := range block {
		block[i] = s.mono[i/s.channels]
	}
}

func (s *stream) Rate() int { return s.rate }

func (s *stream) Start(transfer func([]int16)) error {
	library.Lock()
	defer library.Unlock()
	s.transfer = transfer
	return s.open.Start()
}

func (s *stream) Close() error {
	library.Lock()
	defer library.Unlock()
	// Closing a running stream would cancel its thread, wherever in the driver that is.
	_ = s.open.Stop()
	return s.open.Close()
}
