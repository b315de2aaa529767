package class

import (
	"errors"
	"net"
	"net/netip"
	"slices"
	"sync"
	"time"

	"pdtdesk/app/internal/class/record"
	"pdtdesk/app/internal/class/wire"
	"pdtdesk/internal/fault"
)

// Everywhere is listened on while the class is open to the LAN.
const Everywhere = "0.0.0.0"

// These bound the callers that have not yet shown a code: in all, and from one address. A whole class
// may rejoin at once, and may all be on one computer.
const maxWaiting, maxWaitingEach = 1024, 256

// porch counts those callers.
type porch struct {
	mu        sync.Mutex
	all       int
	byAddress map[string]int
}

func (p *porch) enter(address string) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.all >= maxWaiting || p.byAddress[address] >= maxWaitingEach {
		return false
	}
	p.all++
	p.byAddress[address]++
	return true
}

func (p *porch) leave(address string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.all--
	if p.byAddress[address]--; p.byAddress[address] == 0 {
		delete(p.byAddress, address)
	}
}

func (h *Host) keepDoor() { h.keep(record.Entry{Door: new(h.door)}) }

func (h *Host) listen() error {
	address := joinAddress(h.door.Host, h.class.Port)
	listener, err := new(net.ListenConfig).Listen(h.ctx, "tcp", address)
	if err != nil {
		return fault.New(err, "the class cannot listen on %s; if another is running, choose another port: %v", address, errors.Unwrap(err))
	}
	if h.listener = listener; h.class.Port == 0 {
		h.class.Port = listener.Addr().(*net.TCPAddr).Port
	}
	return nil
}

// OpenToLAN lets other computers connect, or only this one. Those that are connected stay.
func (h *Host) OpenToLAN(open bool) error {
	return h.call(func() error {
		before := h.door.Host
		if h.door.Host = Loopback; open {
			h.door.Host = Everywhere
		}
		_ = h.listener.Close() // it holds nothing
		err := h.listen()
		if err != nil {
			h.door.Host = before
			err = errors.Join(err, h.listen())
		}
		h.accept()
		h.keepDoor()
		return err
	})
}

// addresses lists where the class can be reached, the likeliest first.
func (h *Host) addresses() (list []string) {
	if host, err := netip.ParseAddr(h.door.Host); err != nil || !host.IsUnspecified() {
		return []string{joinAddress(h.door.Host, h.class.Port)}
	}
	own, _ := net.InterfaceAddrs() // with none, loopback is left
	for _, a := range own {
		if prefix, err := netip.ParsePrefix(a.String()); err == nil && prefix.Addr().Is4() && !prefix.Addr().IsLoopback() {
			place := len(list)
			if prefix.Addr().IsPrivate() {
				place = 0
			}
			list = slices.Insert(list, place, joinAddress(prefix.Addr().String(), h.class.Port))
		}
	}
	if len(list) == 0 {
		return []string{joinAddress(Loopback, h.class.Port)}
	}
	return list
}

func (h *Host) accept() {
	listener := h.listener
	h.work.Go(func() {
		for {
			raw, err := listener.Accept()
			if errors.Is(err, net.ErrClosed) {
				return
			} else if err != nil {
				time.Sleep(redialEvery / 10) // out of files, for now
			} else if from, _, _ := net.SplitHostPort(raw.RemoteAddr().String()); h.porch.enter(from) {
				h.work.Go(func() { h.greet(raw, from) })
			} else {
				_ = raw.Close() // it will try again
			}
		}
	})
}

func (h *Host) codeFor(g *wire.Greeting) string {
	switch key := h.visitKey.Load(); {
	case g.Role == wire.Trainee:
		return h.class.Code
	case g.Role == wire.Exchange:
		return h.class.LinkCode
	case g.Role == wire.Visitor && key != nil:
		return visitCode(*key, g.Claim)
	default:
		return ""
	}
}

func (h *Host) greet(raw net.Conn, from string) {
	c, g, err := h.greeter.Answer(h.ctx, raw)
	if h.porch.leave(from); errors.Is(err, wire.ErrVersion) || errors.Is(err, wire.ErrCode) && g.Role != wire.Visitor {
		if errors.Is(err, wire.ErrCode) {
			err = fault.New(err, "%s gave a wrong code", from)
		}
		h.later(func() { h.turnedAway = err })
	}
	if err != nil {
		return
	}
	defer h.outlive(c)()
	if g.Role == wire.Exchange {
		_ = h.serveLink(c, false, func(error) {}) // the caller tells its own user
	} else {
		h.serveLaptop(c, g)
	}
}
