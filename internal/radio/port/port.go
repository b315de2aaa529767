// Package port is a serial port, real or virtual, on which neither reading nor writing ever waits.
package port

import (
	"errors"
	"io"
	"io/fs"
	"net"
	"slices"
	"time"

	"go.bug.st/serial"

	"pdtdesk/internal/fault"
)

// ErrPort is the kind of every fault.
var ErrPort = errors.New("the serial port is not working")

const (
	// Each queue holds so many pieces.
	queued    = 256
	flushTime = 500 * time.Millisecond
)

// Port is an open one. It belongs to one goroutine.
type Port struct {
	Name string
	// Received is closed when the port fails, as when its cable is pulled.
	Received <-chan []byte

	device  io.ReadWriteCloser
	rate    int
	setRate func(int) error
	work    chan func()
	flushed chan struct{}
	quit    chan struct{}
}

// Open opens a port with 8 data bits, no parity and one stop bit.
func Open(name string, rate int) (*Port, error) { return OpenWith(name, rate, serial.NoParity) }

// Parity goes with 8 data bits and 1 stop bit.
type Parity = serial.Parity

// Parities gives each by its name.
var Parities = map[string]Parity{"none": serial.NoParity, "even": serial.EvenParity, "odd": serial.OddParity}

// OpenWith is Open with a parity.
func OpenWith(name string, rate int, parity Parity) (*Port, error) {
	device, err := serial.Open(name, &serial.Mode{BaudRate: rate, Parity: parity})
	if err != nil {
		return nil, explain(name, err)
	}
	return start(name, device, rate, func(rate int) error {
		_ = device.Drain() // at worst the last bytes go at the new rate
		return device.SetMode(&serial.Mode{BaudRate: rate, Parity: parity})
	}), nil
}

func explain(name string, err error) error {
	code := serial.FunctionNotImplemented
	if known, ok := errors.AsType[*serial.PortError](err); ok {
		code = known.Code()
	}
	switch {
	case code == serial.PortNotFound, errors.Is(err, fs.ErrNotExist):
		return fault.New(ErrPort, "there is no port %s; plug the cable in, or choose another", name)
	case code == serial.PortBusy:
		return fault.New(ErrPort, "another program holds the port %s", name)
	case code == serial.PermissionDenied:
		return fault.New(ErrPort, "you may not open the port %s; on Linux, join the group dialout and log in again", name)
	case code == serial.InvalidSerialPort:
		return fault.New(ErrPort, "%s is not a serial port", name)
	default:
		return fault.New(ErrPort, "the port %s does not open: %v", name, err)
	}
}

func start(name string, device io.ReadWriteCloser, rate int, setRate func(int) error) *Port {
	received := make(chan []byte, queued)
	p := &Port{
		Name: name, Received: received, device: device, rate: rate, setRate: setRate,
		work: make(chan func(), queued), flushed: make(chan struct{}), quit: make(chan struct{}),
	}
	go p.read(received)
	go func() {
		defer close(p.flushed)
		for do := range p.work {
			select {
			case <-p.quit:
			default:
				do()
			}
		}
	}()
	return p
}

func (p *Port) read(received chan<- []byte) {
	defer close(received)
	for buffer := make([]byte, 4096); ; {
		n, err := p.device.Read(buffer)
		if err != nil {
			return
		}
		select {
		case received <- slices.Clone(buffer[:n]):
		case <-p.quit:
			return
		}
	}
}

func (p *Port) queue(do func()) bool {
	select {
	case p.work <- do:
		return true
	default:
		return false
	}
}

// Send queues data. Where the other end reads nothing, the queue fills and the rest is dropped.
func (p *Port) Send(data []byte) {
	if len(data) == 0 {
		return
	}
	p.queue(func() {
		for len(data) > 0 {
			n, err := p.device.Write(data)
			if data = data[n:]; err != nil && n == 0 {
				return // the reader tells of a port that has failed
			}
		}
	})
}

// SetRate changes the rate, after what has been queued. An adapter that lacks a rate keeps its last.
func (p *Port) SetRate(rate int) {
	if rate != p.rate && p.queue(func() { _ = p.setRate(rate) }) {
		p.rate = rate
	}
}

// Close gives what is queued a moment to go.
func (p *Port) Close() {
	close(p.work)
	select {
	case <-p.flushed:
	case <-time.After(flushTime):
	}
	close(p.quit)
	_ = p.device.Close() // it fails when the device has gone
}

// Pipe returns the two ends of a cable that is within this program.
func Pipe() (near, far *Port) {
	a, b := net.Pipe()
	anyRate := func(int) error { return nil }
	return start("", a, 0, anyRate), start("", b, 0, anyRate)
}
