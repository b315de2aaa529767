package wire

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"net/netip"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/station"
)

const code = "12345678"

// serve gives each connection of a new loopback port to a function.
func serve(t *testing.T, handle func(net.Conn)) string {
	t.Helper()
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		for raw, err := listener.Accept(); err == nil; raw, err = listener.Accept() {
			go handle(raw)
		}
	}()
	return listener.Addr().String()
}

func newDoor(t *testing.T) *Door {
	t.Helper()
	door, err := NewDoor(func(g *Greeting) string { return map[Role]string{Trainee: code}[g.Role] })
	if err != nil {
		t.Fatal(err)
	}
	return door
}

// echoHost sends each caller's first note back.
func echoHost(t *testing.T) string {
	t.Helper()
	door := newDoor(t)
	return serve(t, func(raw net.Conn) {
		if c, _, err := door.Answer(t.Context(), raw); err == nil {
			var text string
			_ = c.ReadNote(&text)
			c.Tell(text)
			c.Close()
		}
	})
}

func call(t *testing.T, address string, g Greeting, code string) error {
	t.Helper()
	c, err := Call(t.Context(), address, g, code)
	if err != nil {
		return err
	}
	defer c.Close()
	var text string
	if c.Tell("救护车 ambulance"); c.ReadNote(&text) != nil || text != "救护车 ambulance" {
		t.Errorf("the note came back as %q", text)
	}
	return nil
}

func dial(t *testing.T, address string) net.Conn {
	t.Helper()
	raw, err := new(net.Dialer).DialContext(context.WithoutCancel(t.Context()), "tcp", address)
	if err != nil {
		t.Error(err)
	}
	return raw
}

type tape struct {
	sync.Mutex
	bytes.Buffer
}

func (p *tape) Write(data []byte) (int, error) {
	p.Lock()
	defer p.Unlock()
	return p.Buffer.Write(data)
}

func splice(a, b net.Conn, copyTo io.Writer) {
	defer a.Close()
	go func() {
		defer b.Close()
		_, _ = io.Copy(b, io.TeeReader(a, copyTo))
	}()
	_, _ = io.Copy(a, io.TeeReader(b, copyTo))
}

func TestNothingReadableCrossesTheLAN(t *testing.T) {
	host, heard := echoHost(t), &tape{}
	if err := call(t, serve(t, func(raw net.Conn) { splice(raw, dial(t, host), heard) }), Greeting{Role: Trainee}, code); err != nil {
		t.Fatal(err)
	}
	heard.Lock()
	defer heard.Unlock()
	for _, secret := range []string{code, "ambulance", "trainee"} {
		if heard.Len() == 0 || strings.Contains(heard.String(), secret) {
			t.Errorf("%q is among %d bytes", secret, heard.Len())
		}
	}
}

func TestTheCodeIsBoundToTheSession(t *testing.T) {
	host, own := echoHost(t), newDoor(t)
	// It ends TLS on each side, and passes every message on unchanged.
	between := serve(t, func(raw net.Conn) {
		splice(tls.Server(raw, own.config), tls.Client(dial(t, host), &tls.Config{InsecureSkipVerify: true}), io.Discard)
	})
	if err := call(t, between, Greeting{Role: Trainee}, code); !errors.Is(err, ErrCode) {
		t.Errorf("through a go-between: %v", err)
	}
}

func TestWrongCodesAreRefusedAndThenLimited(t *testing.T) {
	host := echoHost(t)
	for _, c := range []struct {
		role Role
		code string
		want error
	}{
		{Trainee, "12345679", ErrCode}, {Trainee, code, nil}, {Exchange, code, ErrCode}, {Visitor, "", ErrCode},
		{Trainee, "", ErrCode}, {Trainee, "1", ErrCode}, {Trainee, "2", ErrTooMany}, {Trainee, code, ErrTooMany},
	} {
		if err := call(t, host, Greeting{Role: c.role}, c.code); !errors.Is(err, c.want) {
			t.Errorf("%s with %q: %v, want %v", c.role, c.code, err, c.want)
		}
	}
}

func TestAnAllowanceIsOneComputersAndComesBack(t *testing.T) {
	var g guesses
	now, guesser, other := time.Now(), netip.MustParseAddr("192.0.2.1"), netip.MustParseAddr("192.0.2.2")
	judged := 0
	for second := range 600 {
		if errors.Is(g.judge(guesser, now.Add(time.Duration(second)*time.Second), false), ErrCode) {
			judged++
		}
	}
	if now = now.Add(599 * time.Second); judged > 55 || g.judge(other, now, true) != nil || g.judge(guesser, now.Add(time.Minute), true) != nil {
		t.Errorf("%d guesses in ten minutes, or a right code was refused", judged)
	}
}

func TestMismatchesSaySo(t *testing.T) {
	err := call(t, echoHost(t), Greeting{Role: Trainee, Protocol: Protocol + 1}, code)
	if !errors.Is(err, ErrVersion) || !strings.Contains(err.Error(), "class protocol 2") {
		t.Error(err)
	}
	web := serve(t, func(raw net.Conn) {
		_, _ = io.WriteString(raw, "HTTP/1.1 400 Bad Request\r\n\r\n")
		_ = raw.Close()
	})
	if err := call(t, web, Greeting{Role: Trainee}, code); !errors.Is(err, ErrNoClass) || !strings.Contains(err.Error(), "not a class") {
		t.Error(err)
	}
}

func TestSlotsSurviveTheWire(t *testing.T) {
	level := rapid.Map(rapid.IntRange(-14000, 4000), func(hundredths int) float64 { return float64(hundredths) / 100 })
	packed := rapid.Ptr(rapid.Make[medium.Packed](), true)
	rapid.Check(t, func(t *rapid.T) {
		slot := int64(rapid.Uint32().Draw(t, "slot"))
		var arrivals []medium.Arrival
		for range rapid.IntRange(0, 5).Draw(t, "count") {
			arrivals = append(arrivals, medium.Arrival{
				Channel: numbering.Channel(rapid.Uint16().Draw(t, "channel")), Burst: packed.Draw(t, "burst"), LevelDBm: level.Draw(t, "level"), RestDBm: level.Draw(t, "rest"),
			})
		}
		gotSlot, got, err := DecodeAir(EncodeAir(slot, arrivals)[headBytes:])
		if diff := cmp.Diff(arrivals, got); err != nil || gotSlot != slot || diff != "" {
			t.Fatal(err, gotSlot, diff)
		}
		var uplink *sim.Uplink
		if b := packed.Draw(t, "uplink"); b != nil {
			uplink = &sim.Uplink{Frequency: rapid.Make[station.Frequency]().Draw(t, "frequency"), PowerDBm: level.Draw(t, "power"), Burst: *b}
		}
		gotSlot, back, err := DecodeTurn(EncodeTurn(slot, uplink)[headBytes:])
		if diff := cmp.Diff(uplink, back); err != nil || gotSlot != slot || diff != "" {
			t.Fatal(err, gotSlot, diff)
		}
	})
}

func FuzzSlots(f *testing.F) {
	idle := medium.Pack(&station.Transmission{Burst: burst.NewIdle()})
	f.Add(EncodeAir(7, []medium.Arrival{{Channel: 2191, Burst: idle, LevelDBm: -60, RestDBm: -125}, {Channel: 2203}})[headBytes:])
	f.Add(EncodeTurn(9, &sim.Uplink{Frequency: station.Up(2191), PowerDBm: 36, Burst: *idle})[headBytes:])
	f.Fuzz(func(t *testing.T, body []byte) {
		if slot, arrivals, err := DecodeAir(body); err == nil && !bytes.Equal(EncodeAir(slot, arrivals)[headBytes:], body) {
			t.Error("the air does not encode as it came")
		}
		slot, u, err := DecodeTurn(body)
		if err == nil && !bytes.Equal(EncodeTurn(slot, u)[headBytes:], body) {
			t.Error("the turn does not encode as it came")
		}
		if u != nil && u.Burst.Unpack() != nil && medium.Pack(u.Burst.Unpack()).Bits != u.Burst.Bits {
			t.Error("a burst was accepted that no station would send")
		}
	})
}
