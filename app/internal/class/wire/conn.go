// Package wire is the link between the computers of a class: TLS 1.3, bound to a code that both ends know.
package wire

import (
	"bufio"
	"crypto/tls"
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"net"
	"net/netip"
	"sync"
	"time"

	"pdtdesk/internal/fault"
)

// ErrGarbled means that the other end has sent what is not of this protocol.
var ErrGarbled = errors.New("garbled")

// Kind is the first byte of a message. Its length follows in four.
type Kind byte

// The kinds. A note is JSON, and the other two come every slot.
const (
	Note Kind = iota + 1
	Air
	Turn
)

const (
	headBytes = 5
	// queued is 6 s of slots, with room for notes between them.
	queued = 512
	// partingTime is left for the last messages of a connection that is closed.
	partingTime = time.Second
)

// Conn is an authenticated connection. One goroutine reads it, and any may send.
type Conn struct {
	// Limit bounds a message that is read, and Patience the wait for one.
	Limit    int
	Patience time.Duration

	secure *tls.Conn
	reader *bufio.Reader
	body   []byte
	// secret depends on the code, as the TLS keys do not.
	secret []byte

	queue   chan []byte
	closing chan struct{}
	once    sync.Once
	done    chan struct{}
}

func newConn(secure *tls.Conn) *Conn {
	c := &Conn{
		Limit: maxGreeting, Patience: greetingTime, secure: secure, reader: bufio.NewReader(secure),
		queue: make(chan []byte, queued), closing: make(chan struct{}), done: make(chan struct{}),
	}
	go c.write()
	return c
}

func (c *Conn) write() {
	defer close(c.done)
	defer c.secure.NetConn().Close()
	out := bufio.NewWriter(c.secure)
	for closing := false; !closing || len(c.queue) > 0; {
		select {
		case message := <-c.queue:
			if _, err := out.Write(message); err != nil || len(c.queue) == 0 && out.Flush() != nil {
				return
			}
		case <-c.closing:
			closing = true
		}
	}
}

// Begin returns the start of a message, to append its body to.
func Begin(kind Kind) []byte { return append(make([]byte, 0, 64), byte(kind), 0, 0, 0, 0) }

// Send queues a message from Begin, and reports whether there was room. It never waits.
func (c *Conn) Send(message []byte) bool {
	binary.BigEndian.PutUint32(message[1:], uint32(len(message)-headBytes))
	select {
	case c.queue <- message:
		return true
	default:
		return false
	}
}

// Tell is Send for a note.
func (c *Conn) Tell(note any) bool {
	text, err := json.Marshal(note)
	return err == nil && c.Send(append(Begin(Note), text...))
}

// Read returns the next message, which is valid until the one after.
func (c *Conn) Read() (Kind, []byte, error) {
	var head [headBytes]byte
	if err := c.secure.SetReadDeadline(time.Now().Add(c.Patience)); err != nil {
		return 0, nil, err
	} else if _, err := io.ReadFull(c.reader, head[:]); err != nil {
		return 0, nil, err
	}
	kind, size := Kind(head[0]), binary.BigEndian.Uint32(head[1:])
	if kind < Note || kind > Turn || size > uint32(c.Limit) {
		return 0, nil, errGarbled
	}
	c.body = append(c.body[:0], make([]byte, size)...)
	_, err := io.ReadFull(c.reader, c.body)
	return kind, c.body, err
}

var errGarbled = fault.New(ErrGarbled, "the other computer has sent something that cannot be read")

// ReadNote reads a message that must be one.
func (c *Conn) ReadNote(into any) error {
	kind, body, err := c.Read()
	if err == nil && kind != Note {
		return errGarbled
	} else if err == nil {
		err = DecodeNote(body, into)
	}
	return err
}

// DecodeNote reads the body of one.
func DecodeNote(body []byte, into any) error {
	if json.Unmarshal(body, into) != nil {
		return errGarbled
	}
	return nil
}

// Close sends what is queued, if that can be done soon, and then ends the connection. It never waits.
func (c *Conn) Close() {
	c.once.Do(func() {
		_ = c.secure.SetWriteDeadline(time.Now().Add(partingTime)) // it fails only once the connection has ended
		close(c.closing)
	})
}

// Done is closed once the connection has ended.
func (c *Conn) Done() <-chan struct{} { return c.done }

// Key returns one for a purpose, which only the two ends know.
func (c *Conn) Key(purpose string) []byte { return Sign(c.secret, purpose) }

func addressOf(a net.Addr) netip.Addr {
	if tcp, ok := a.(*net.TCPAddr); ok {
		return tcp.AddrPort().Addr().Unmap()
	}
	return netip.Addr{}
}

// Local returns this end's address.
func (c *Conn) Local() netip.Addr { return addressOf(c.secure.LocalAddr()) }

// Remote returns the other end's.
func (c *Conn) Remote() netip.Addr { return addressOf(c.secure.RemoteAddr()) }
