package audio

import "errors"

// System is the machine's sound devices. An Engine calls it from one goroutine, and it may block.
type System interface {
	// Scan looks for devices afresh. No stream is open when it is called.
	Scan() (inputs, outputs []string, err error)
	// OpenInput and OpenOutput open a device by name, or the default for "".
	OpenInput(name string) (Stream, error)
	OpenOutput(name string) (Stream, error)
	Close() error
}

// Stream is an open device, in mono.
type Stream interface {
	// Rate is the sample rate that the device accepted.
	Rate() int
	// Start has transfer called with each block: to read it for an input, or fill it for an output.
	// A device that vanishes stops calling.
	Start(transfer func(block []int16)) error
	Close() error
}

// ErrDevice is the kind of Status.InputFault and Status.OutputFault.
var ErrDevice = errors.New("a sound device is not working")
