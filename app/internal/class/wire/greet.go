package wire

import (
	"context"
	"crypto/ed25519"
	"crypto/hmac"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"net"
	"time"

	"pdtdesk/app/internal/version"
	"pdtdesk/internal/fault"
)

// Protocol changes whenever two builds could misunderstand each other. The greeting itself never does.
const Protocol = 1

const (
	maxGreeting  = 1024
	greetingTime = 10 * time.Second
)

// Why a greeting fails.
var (
	ErrCode    = errors.New("wrong code")
	ErrTooMany = errors.New("too many wrong codes")
	ErrVersion = errors.New("another version")
	ErrNoClass = errors.New("no class")
)

// Role is what a caller wants to be. Each has its own code.
type Role string

// The roles.
const (
	Trainee  Role = "trainee"
	Exchange Role = "exchange"
	Visitor  Role = "visitor"
)

// Greeting is each of the four messages that start a connection: two shares, and then two proofs.
type Greeting struct {
	Protocol int    `json:"protocol"`
	Version  string `json:"version"`
	Role     Role   `json:"role,omitempty"`
	// Claim says who a visitor is. Its code is made from that.
	Claim   string `json:"claim,omitempty"`
	Share   []byte `json:"share,omitempty"`
	Proof   []byte `json:"proof,omitempty"`
	Refusal string `json:"refusal,omitempty"`
}

// Call connects to a host. The greeting's protocol is this build's unless it is set.
func Call(ctx context.Context, address string, g Greeting, code string) (*Conn, error) {
	ctx, cancel := context.WithTimeout(ctx, greetingTime)
	defer cancel()
	// The host has no certificate that anybody vouches for. The code proves it instead.
	dialer := tls.Dialer{Config: &tls.Config{MinVersion: tls.VersionTLS13, InsecureSkipVerify: true}} //nolint:gosec // as above
	secure, err := dialer.DialContext(ctx, "tcp", address)
	if _, foreign := errors.AsType[tls.RecordHeaderError](err); foreign {
		return nil, fault.New(ErrNoClass, "what answers at %s is not a class of PDT Desk", address)
	} else if err != nil {
		return nil, fault.New(ErrNoClass, "no class answers at %s; check the address, that the instructor has opened it to the LAN, and their firewall", address)
	}
	c := newConn(secure.(*tls.Conn))
	defer context.AfterFunc(ctx, c.Close)()
	if err := c.prove(g, code); err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

func (c *Conn) prove(g Greeting, code string) error {
	p, err := newPAKE(c.secure, &g, code)
	if err != nil {
		return err
	}
	if g.Version, g.Share = version.Version, p.share; g.Protocol == 0 {
		g.Protocol = Protocol
	}
	answer, err := c.ask(&g, g.Protocol)
	if err != nil {
		return err
	} else if c.secret, err = p.secret(answer.Share, p.share, answer.Share); err != nil {
		return err
	}
	if answer, err = c.ask(&Greeting{Proof: c.Key("caller")}, g.Protocol); err == nil && !hmac.Equal(answer.Proof, c.Key("host")) {
		return fault.New(ErrCode, "the other computer does not know the code")
	}
	return err
}

func (c *Conn) ask(g *Greeting, protocol int) (answer Greeting, err error) {
	c.Tell(g)
	switch err := c.ReadNote(&answer); {
	case err != nil:
		return answer, fault.New(ErrNoClass, "the other computer did not finish its greeting")
	case answer.Protocol != protocol:
		return answer, mismatch(&answer, protocol)
	case answer.Refusal == ErrTooMany.Error():
		return answer, fault.New(ErrTooMany, "too many wrong codes have come from this computer; wait a minute")
	case answer.Refusal != "":
		return answer, fault.New(ErrCode, "the code is wrong; the instructor's screen shows it")
	}
	return answer, nil
}

func mismatch(other *Greeting, protocol int) error {
	return fault.New(ErrVersion, "the versions do not match: this computer has PDT Desk %s (class protocol %d), and the other %.40q (%d); install the same on both",
		version.Version, protocol, other.Version, other.Protocol)
}

// Door is a host's end of the greeting. Any goroutine may call it.
type Door struct {
	// CodeFor returns the code that a caller must know, or "" for one that has none.
	CodeFor func(*Greeting) string

	config  *tls.Config
	guesses guesses
}

// NewDoor returns one with a new TLS key.
func NewDoor(codeFor func(*Greeting) string) (*Door, error) {
	public, private, err := ed25519.GenerateKey(nil)
	if err != nil {
		return nil, err
	}
	template := &x509.Certificate{NotAfter: time.Now().AddDate(1, 0, 0)}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	return &Door{CodeFor: codeFor, config: &tls.Config{
		MinVersion: tls.VersionTLS13, SessionTicketsDisabled: true, Certificates: []tls.Certificate{{Certificate: [][]byte{certificate}, PrivateKey: private}},
	}}, err
}

// Answer greets a caller. It closes the connection of one that it refuses.
func (d *Door) Answer(ctx context.Context, raw net.Conn) (*Conn, *Greeting, error) {
	ctx, cancel := context.WithTimeout(ctx, greetingTime)
	defer cancel()
	c := newConn(tls.Server(raw, d.config))
	defer context.AfterFunc(ctx, c.Close)()
	var g Greeting
	err := c.ReadNote(&g)
	if err == nil {
		err = d.test(c, &g)
	}
	if err != nil {
		c.Close()
		<-c.Done()
		return nil, &g, err
	}
	return c, &g, nil
}

// test has the caller prove itself first, so that one who is refused learns nothing but that.
func (d *Door) test(c *Conn, g *Greeting) error {
	say := func(answer Greeting) {
		answer.Protocol, answer.Version = Protocol, version.Version
		c.Tell(answer)
	}
	if g.Protocol != Protocol {
		say(Greeting{Refusal: ErrVersion.Error()})
		return mismatch(g, Protocol)
	}
	code := d.CodeFor(g)
	if code == "" {
		code = rand.Text()
	}
	p, err := newPAKE(c.secure, g, code)
	if err != nil {
		return err
	} else if c.secret, err = p.secret(g.Share, g.Share, p.share); err != nil {
		return err
	}
	say(Greeting{Share: p.share})
	var proof Greeting
	if err := c.ReadNote(&proof); err != nil {
		return err
	}
	if err := d.guesses.judge(c.Remote(), time.Now(), hmac.Equal(proof.Proof, c.Key("caller"))); err != nil {
		say(Greeting{Refusal: err.Error()})
		return err
	}
	say(Greeting{Proof: c.Key("host")})
	return nil
}
