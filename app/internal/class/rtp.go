package class

import (
	"errors"
	"maps"
	"math/rand/v2"
	"net"
	"net/netip"
	"sync"
	"sync/atomic"
	"time"

	"github.com/pion/rtp"
	"github.com/pion/srtp/v3"

	"pdtdesk/app/internal/class/wire"
	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
)

const (
	// A packet holds one burst's three vocoder frames, as they were on the air (YJ/T 43.1 9.1.3). NVOC has
	// no static payload type. Its SSRC is the stream that the signalling announced.
	payloadType = 96

	// The profile is AEAD_AES_128_GCM (RFC 7714), which leaves the RTP header in the clear.
	keyBytes, saltBytes = 16, 12
	replayWindow        = 64
)

// heardBurst is speech from the other host.
type heardBurst struct {
	stream uint32
	frames link.VoiceFrames
	at     time.Time
}

func (b *heardBurst) isStale() bool { return time.Since(b.at) > earlySlots*burst.SlotTime }

type outStream struct {
	header rtp.Header
	sentAt time.Time
}

// rtpSession carries speech between two hosts. Only the stepping goroutine sends.
type rtpSession struct {
	socket     *net.UDPConn
	own, peer  netip.AddrPort
	seal, open *srtp.Context
	capture    *capture
	streams    map[uint32]*outStream
	sent       int64
	received   atomic.Int64
	reading    sync.WaitGroup
}

func newRTPSession(c *wire.Conn, caller bool) (s *rtpSession, err error) {
	s = &rtpSession{peer: netip.AddrPortFrom(c.Remote(), 0), streams: map[uint32]*outStream{}}
	context := func(callers bool) (*srtp.Context, error) {
		key := c.Key(map[bool]string{true: "caller's speech", false: "host's speech"}[callers])
		return srtp.CreateContext(key[:keyBytes], key[keyBytes:keyBytes+saltBytes], srtp.ProtectionProfileAeadAes128Gcm, srtp.SRTPReplayProtection(replayWindow))
	}
	if s.seal, err = context(caller); err != nil {
		return nil, err
	} else if s.open, err = context(!caller); err != nil {
		return nil, err
	}
	// RTP takes an even port (RFC 3550 clause 11).
	for {
		if s.socket, err = net.ListenUDP("udp", net.UDPAddrFromAddrPort(netip.AddrPortFrom(c.Local(), 0))); err != nil {
			return nil, fault.New(err, "there is no UDP port for the speech: %v", err)
		}
		if s.own = netip.AddrPortFrom(c.Local(), uint16(s.socket.LocalAddr().(*net.UDPAddr).Port)); s.own.Port()%2 == 0 {
			return s, nil
		}
		_ = s.socket.Close() // nothing was sent
	}
}

func (s *rtpSession) port() int { return int(s.own.Port()) }

// aim comes before anything is sent or heard. The capture may be nil.
func (s *rtpSession) aim(port int, c *capture) {
	s.peer, s.capture = netip.AddrPortFrom(s.peer.Addr(), uint16(port)), c
}

func (s *rtpSession) send(stream uint32, frames link.VoiceFrames) {
	out, now := s.streams[stream], time.Now()
	if out == nil {
		maps.DeleteFunc(s.streams, func(_ uint32, old *outStream) bool { return now.Sub(old.sentAt) > time.Minute })
		out = &outStream{header: rtp.Header{
			Version: 2, Marker: true, PayloadType: payloadType, SSRC: stream, SequenceNumber: uint16(rand.IntN(1 << 15)), Timestamp: rand.Uint32(),
		}}
		s.streams[stream] = out
	}
	packet, err := (&rtp.Packet{Header: out.header, Payload: frames[:]}).Marshal()
	if err == nil {
		packet, err = s.seal.EncryptRTP(nil, packet, nil)
	}
	if err == nil {
		_, err = s.socket.WriteToUDPAddrPort(packet, s.peer)
	}
	if err == nil {
		s.sent++
		s.capture.add(s.own, s.peer, packet)
	}
	out.sentAt, out.header.Marker = now, false
	out.header.SequenceNumber, out.header.Timestamp = out.header.SequenceNumber+1, out.header.Timestamp+vocoder.BurstSamples
}

func (s *rtpSession) listen(hear func(heardBurst)) {
	s.reading.Go(func() {
		buffer := make([]byte, 1500)
		for {
			n, from, err := s.socket.ReadFromUDPAddrPort(buffer)
			if errors.Is(err, net.ErrClosed) {
				return
			} else if err != nil || netip.AddrPortFrom(from.Addr().Unmap(), from.Port()) != s.peer {
				continue
			}
			var packet rtp.Packet
			if plain, err := s.open.DecryptRTP(nil, buffer[:n], nil); err == nil && packet.Unmarshal(plain) == nil && len(packet.Payload) == len(link.VoiceFrames{}) {
				s.received.Add(1)
				s.capture.add(s.peer, s.own, buffer[:n])
				hear(heardBurst{packet.SSRC, link.VoiceFrames(packet.Payload), time.Now()})
			}
		}
	})
}

func (s *rtpSession) close() {
	_ = s.socket.Close() // nothing is buffered
	s.reading.Wait()
}
