package live

import (
	"context"
	"encoding/binary"
	"errors"
	"io"
	"net"
	"os"
	"strings"
	"time"

	"pdtdesk/internal/fault"
)

// The commands of rtl_tcp. Each takes a big-endian 32-bit value, and none has a reply.
const (
	commandCentre     = 1
	commandRate       = 2
	commandManualGain = 3
	commandGain       = 4
	commandPPM        = 5
	commandDigitalAGC = 8
	commandBiasTee    = 14
)

const (
	greetingMagic = "RTL0"
	// greetingBytes covers the magic, the tuner's type and its number of gains.
	greetingBytes = 12
	chunkBytes    = 64 << 10
	// commandPatience limits a write, and the wait for a last command to be heard.
	commandPatience = 200 * time.Millisecond
	// fastestClock is far more than a crystal is ever out by.
	fastestClock = 1.05
)

// server is an rtl_tcp server.
type server struct {
	address string
	timing  Timing

	conn       net.Conn
	rate       float64
	biasTeeOff time.Time
	chunk      [chunkBytes]byte
	// held is 1 while chunk starts with an I whose Q has not come.
	held int
	// replaying means that the server has outrun the clock, so it is no dongle and can be kept waiting.
	replaying bool
}

func (s *server) open(ctx context.Context) (string, error) {
	deadline := time.Now().Add(s.timing.Connect)
	conn, err := (&net.Dialer{Deadline: deadline}).DialContext(ctx, "tcp", s.address)
	if err != nil {
		return "", s.dialFault(err)
	}
	_ = conn.SetReadDeadline(deadline) // fails only where the read will
	defer context.AfterFunc(ctx, func() { _ = conn.SetReadDeadline(time.Now()) })()

	var greeting [greetingBytes]byte
	n, err := io.ReadFull(conn, greeting[:])
	if err != nil || !strings.HasPrefix(string(greeting[:]), greetingMagic) {
		_ = conn.Close()
		if n == 0 {
			return "", fault.New(ErrNotRTLTCP, "%s sends no rtl_tcp greeting; check the port, and that no other program is using the server", s.address)
		}
		return "", fault.New(ErrNotRTLTCP, "%s is not an rtl_tcp server; check the port", s.address)
	}
	s.conn, s.held = conn, 0
	return describe("rtl_tcp "+s.address, tunerName(binary.BigEndian.Uint32(greeting[4:]))), nil
}

func (s *server) dialFault(err error) error {
	if errors.Is(err, errRefused) {
		return fault.New(ErrConnection, "%s refused the connection; start rtl_tcp there, with -a 0.0.0.0 if it is another computer", s.address)
	}
	return fault.New(ErrConnection, "%s cannot be reached; check the address and the network", s.address)
}

// send ignores a failure: drain finds it too, after reading what the server sent before it went.
func (s *server) send(command byte, value uint32) {
	_ = s.conn.SetWriteDeadline(time.Now().Add(commandPatience))
	_, _ = s.conn.Write(binary.BigEndian.AppendUint32([]byte{command}, value))
}

func (s *server) tune(centreHz, rate uint32, ppm int) error {
	s.send(commandRate, rate)
	s.send(commandPPM, uint32(int32(ppm)))
	s.send(commandCentre, centreHz)
	s.send(commandDigitalAGC, 0)
	s.rate = float64(rate)
	return nil
}

func (s *server) setGain(db *float64) error {
	if db == nil {
		s.send(commandManualGain, 0)
	} else {
		s.send(commandManualGain, 1)
		s.send(commandGain, uint32(tenths(*db)))
	}
	return nil
}

func (s *server) setBiasTee(on bool) error {
	if on {
		s.send(commandBiasTee, 1)
	} else {
		s.send(commandBiasTee, 0)
		s.biasTeeOff = time.Now()
	}
	return nil
}

func (s *server) drain(ctx context.Context, into *ring) error {
	interrupted := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		_ = s.conn.SetReadDeadline(time.Now())
		close(interrupted)
	})
	defer func() {
		// A late interruption would cut short the wait in close.
		if !stop() {
			<-interrupted
		}
	}()

	started, received := time.Now(), 0.0
	for {
		_ = s.conn.SetReadDeadline(time.Now().Add(s.timing.Silence))
		if ctx.Err() != nil {
			return ctx.Err()
		}
		n, err := s.conn.Read(s.chunk[s.held:])
		n += s.held
		whole := s.chunk[:n-n%sampleBytes]
		received += float64(len(whole)/sampleBytes) / s.rate
		lead := received - fastestClock*time.Since(started).Seconds()
		if s.replaying || lead > s.timing.Buffer.Seconds()/8 {
			s.replaying = true
			into.writePatiently(ctx, whole)
		} else {
			// Kept waiting, a real server would drop samples and not say so.
			into.write(whole)
		}
		s.held = copy(s.chunk[:], s.chunk[len(whole):n])

		if errors.Is(err, os.ErrDeadlineExceeded) {
			return silentFault(s.address)
		} else if err != nil {
			return fault.New(ErrConnection, "%s closed the connection", s.address)
		}
	}
}

func (s *server) close() {
	// Closing on unread samples resets the connection, and the server may then miss the command.
	if heard := s.biasTeeOff.Add(commandPatience); time.Now().Before(heard) {
		_ = s.conn.SetReadDeadline(heard)
		_, _ = io.Copy(io.Discard, s.conn)
	}
	_ = s.conn.Close()
}

func silentFault(source string) error {
	return fault.New(ErrSilent, "%s sends no samples; check the dongle and its cable", source)
}

// describe joins the parts of a description that are known.
func describe(text string, details ...string) string {
	for _, detail := range details {
		if detail != "" {
			text += ", " + detail
		}
	}
	return text
}
