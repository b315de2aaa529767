// Package live streams IQ samples from RTL-SDR dongles and rtl_tcp servers, and outlasts their faults.
package live

import (
	"cmp"
	"context"
	"errors"
	"net"
	"strconv"
	"strings"
	"time"

	"pdtdesk/internal/fault"
)

// The kinds of fault, for errors.Is.
var (
	// ErrName means that a source's name is malformed.
	ErrName = errors.New("bad source name")
	// ErrSettings means that a setting is out of range, or that the dongle refused it.
	ErrSettings = errors.New("bad setting")
	// ErrNoDriver means that librtlsdr cannot be loaded.
	ErrNoDriver = errors.New("no RTL-SDR driver")
	// ErrNoDongle means that the dongle is not plugged in.
	ErrNoDongle = errors.New("no dongle")
	// ErrBusy means that the dongle is there and cannot be opened.
	ErrBusy = errors.New("dongle unavailable")
	// ErrConnection means that the server cannot be reached, or has gone.
	ErrConnection = errors.New("no connection")
	// ErrNotRTLTCP means that the peer does not greet as rtl_tcp does.
	ErrNotRTLTCP = errors.New("not an rtl_tcp server")
	// ErrSilent means that the source is there and sends no samples.
	ErrSilent = errors.New("no samples")
)

const (
	dongleScheme = "rtlsdr"
	serverScheme = "rtl_tcp"
	defaultPort  = "1234"
)

// Timing holds a stream's time limits. A zero field takes its default.
type Timing struct {
	// Connect limits the wait for a server and its greeting.
	Connect time.Duration
	// Silence is the time without samples that makes an outage.
	Silence time.Duration
	// Retry is the pause between attempts to resume.
	Retry time.Duration
	// Buffer is how far the reader may fall behind before samples are lost.
	Buffer time.Duration
}

func (t Timing) withDefaults() Timing {
	return Timing{
		Connect: cmp.Or(t.Connect, 4*time.Second),
		Silence: cmp.Or(t.Silence, 3*time.Second),
		Retry:   cmp.Or(t.Retry, time.Second),
		Buffer:  cmp.Or(t.Buffer, 3*time.Second),
	}
}

// device is a dongle or a server.
type device interface {
	// open may be called again after close.
	open(ctx context.Context) (hardware string, err error)
	tune(centreHz, rate uint32, ppm int) error
	setGain(db *float64) error
	setBiasTee(on bool) error
	// drain copies samples until the device fails or ctx ends. Its error matters only in the first case.
	drain(ctx context.Context, into *ring) error
	close()
}

// IsLive reports whether a source's name is that of a dongle or a server, well formed or not.
func IsLive(name string) bool {
	scheme, _, found := strings.Cut(strings.ToLower(strings.TrimSpace(name)), ":")
	return found && (scheme == dongleScheme || scheme == serverScheme)
}

// Open starts a stream from rtlsdr://INDEX, rtlsdr://SERIAL or rtl_tcp://HOST:PORT.
func Open(name string, s Settings) (*Stream, error) { return OpenWith(name, s, Timing{}) }

// OpenWith is Open with other time limits.
func OpenWith(name string, s Settings, timing Timing) (*Stream, error) {
	timing = timing.withDefaults()
	source, err := deviceNamed(name, timing)
	if err != nil {
		return nil, err
	}
	if err := s.Validate(); err != nil {
		return nil, err
	}
	return start(source, s.clone(), timing)
}

func deviceNamed(name string, timing Timing) (device, error) {
	scheme, target, found := strings.Cut(strings.TrimSpace(name), "://")
	target = strings.TrimSuffix(target, "/")
	switch {
	case !found, strings.Contains(target, "/"):
	case strings.EqualFold(scheme, dongleScheme) && !strings.HasPrefix(target, "-"):
		return &dongle{wanted: cmp.Or(target, "0"), timing: timing}, nil
	case strings.EqualFold(scheme, serverScheme):
		if address, ok := serverAddress(target); ok {
			return &server{address: address, timing: timing}, nil
		}
	}
	return nil, fault.New(ErrName, "%q is not a live source; write it like rtlsdr://0 or rtl_tcp://192.168.1.20:1234", name)
}

func serverAddress(target string) (address string, ok bool) {
	if !strings.Contains(target, ":") || strings.HasSuffix(target, "]") {
		target += ":" + defaultPort
	}
	host, port, err := net.SplitHostPort(target)
	if err != nil || host == "" || strings.ContainsAny(host, " ?@") {
		return "", false
	}
	number, err := strconv.ParseUint(port, 10, 16)
	return target, err == nil && number > 0
}
