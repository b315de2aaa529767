package grid

import (
	"context"
	"net"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/port"
	"pdtdesk/internal/sim/powersim"
	"pdtdesk/internal/stack/power/content"
	"pdtdesk/internal/stack/power/link"
	"pdtdesk/internal/stack/power/pdu"
	"pdtdesk/internal/stack/power/station"
)

// silence ends a frame of a meter's protocol, so that it crosses in one datagram.
const silence = 2 * powersim.Tick

// DataPort is where a stream of bytes enters and leaves the network.
type DataPort struct {
	Name     string
	Close    func()
	received <-chan []byte
	send     func([]byte)

	pending []byte
	lastAt  time.Duration
	flying  bool
}

// OpenDataPort opens pty for a new virtual serial port, tcp://HOST:PORT to listen on a loopback address, or a serial port.
func OpenDataPort(name string, baud int, parity port.Parity) (*DataPort, error) {
	if address, ok := strings.CutPrefix(name, "tcp://"); ok {
		return listen(strings.Replace(address, "localhost:", "127.0.0.1:", 1))
	}
	open := func() (*port.Port, error) { return port.OpenWith(name, baud, parity) }
	if name == "pty" {
		open = port.OpenVirtual
	}
	p, err := open()
	if err != nil {
		return nil, err
	}
	return &DataPort{Name: p.Name, Close: p.Close, received: p.Received, send: p.Send}, nil
}

// listen serves one client at a time. What arrives by radio while there is none is dropped, as on a bare cable.
func listen(address string) (*DataPort, error) {
	if parsed, err := netip.ParseAddrPort(address); err != nil || !parsed.Addr().IsLoopback() {
		return nil, fault.New(port.ErrPort, "a data port listens only on a loopback address, such as tcp://127.0.0.1:2404, and not on %s", address)
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancel(context.Background())
	received := make(chan []byte, 16)
	var mu sync.Mutex
	var client net.Conn
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			mu.Lock()
			client = conn
			mu.Unlock()
			relay(ctx, conn, received)
		}
	}()
	return &DataPort{Name: "tcp://" + listener.Addr().String(), received: received, Close: func() {
		stop()
		_ = listener.Close() // nothing is left to do about it
	}, send: func(data []byte) {
		mu.Lock()
		defer mu.Unlock()
		if client != nil && client.SetWriteDeadline(time.Now().Add(time.Second)) == nil {
			if _, err := client.Write(data); err != nil {
				_ = client.Close() // a client that reads nothing must not stall the network
			}
		}
	}}, nil
}

func relay(ctx context.Context, conn net.Conn, received chan<- []byte) {
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
	for buffer := make([]byte, 4096); ; {
		n, err := conn.Read(buffer)
		if err != nil {
			return
		}
		select {
		case received <- slices.Clone(buffer[:n]):
		case <-ctx.Done():
			return
		}
	}
}

// Bridge joins a terminal's data port to one at the base station, as confirmed data.
type Bridge struct {
	Network          *powersim.Network
	Terminal, Master *DataPort
	// Delivery gives the terminal's address, and whether to encrypt.
	Delivery station.Delivery
	// Lost is told of bytes that did not cross.
	Lost func(count int, reason pdu.Reason)
}

// Report takes a station's event.
func (b *Bridge) Report(e powersim.Event) {
	if e.Kind == powersim.GotStream && e.Who == pdu.TSI {
		b.Master.send(e.Data)
	} else if e.Kind == powersim.GotStream {
		b.Terminal.send(e.Data)
	}
}

// Run steps the network in real time, until the context ends or a port or each does fail.
func (b *Bridge) Run(ctx context.Context, each func() error) (err error) {
	var clock pace
	for ctx.Err() == nil && err == nil {
		if err = b.pump(b.Terminal, b.Delivery.To, pdu.IPI); err == nil {
			err = b.pump(b.Master, pdu.IPI, b.Delivery.To)
		}
		if b.Network.Step(); err == nil {
			err = each()
		}
		clock.wait(powersim.Tick)
	}
	return err
}

// pump keeps one datagram on its way at a time, so a fast sender is held back by its own port.
func (b *Bridge) pump(p *DataPort, from, to pdu.Address) error {
	for more := true; more && len(p.pending) < link.MaxFragment; {
		select {
		case data, open := <-p.received:
			if !open {
				return fault.New(port.ErrPort, "the data port %s has gone", p.Name)
			}
			p.pending, p.lastAt = append(p.pending, data...), b.Network.Now
		default:
			more = false
		}
	}
	if p.flying || len(p.pending) == 0 || b.Network.Now-p.lastAt < silence && len(p.pending) < link.MaxFragment {
		return nil
	}
	d, data := b.Delivery, p.pending
	p.pending, p.flying = nil, true
	d.To, d.Done = to, func(reason pdu.Reason) {
		if p.flying = false; !reason.Good() {
			b.Lost(len(data), reason)
		}
	}
	if b.Network.SendUDP(from, d, content.StreamPort, data) != nil {
		d.Done(pdu.CalledNotRegistered)
	}
	return nil
}
