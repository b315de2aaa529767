package link

import (
	"fmt"
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/pdu"
)

// VoiceFrames is three vocoder frames: the speech of one burst.
type VoiceFrames = [27]byte

// Encoder builds the bursts of whole calls and messages.
type Encoder struct {
	pdu.Codec
}

// Transmission returns one press of PTT: a header, the speech in whole superframes, and a
// terminator. Every second superframe embeds the next of the extras, such as an alias, if any.
func (e Encoder) Transmission(voice *pdu.Voice, speech []VoiceFrames, extras ...pdu.LinkControl) ([]burst.Burst, error) {
	header, err := e.FullLC(burst.VoiceHeader, voice)
	if err != nil {
		return nil, err
	}
	bursts := []burst.Burst{header}
	superframe := 0
	for frames := range slices.Chunk(speech, burst.SuperframeBursts) {
		var lc pdu.LinkControl = voice
		if superframe%2 == 1 && len(extras) > 0 {
			lc = extras[superframe/2%len(extras)]
		}
		next, err := Superframe(lc, frames)
		if err != nil {
			return nil, err
		}
		bursts, superframe = append(bursts, next[:]...), superframe+1
	}
	terminator, err := e.FullLC(burst.Terminator, voice)
	return append(bursts, terminator), err
}

// Superframe returns bursts A to F. It repeats the last frames where there are fewer than six,
// and sends zeroes where there are none.
func Superframe(lc pdu.LinkControl, speech []VoiceFrames) (bursts [burst.SuperframeBursts]burst.Burst, err error) {
	embedded, err := pdu.EmbeddedFragments(lc)
	if err != nil {
		return bursts, err
	}
	if len(speech) == 0 {
		speech = make([]VoiceFrames, 1)
	}
	for i := range bursts {
		bursts[i] = burst.Burst{Kind: burst.VoiceEmbedded, Voice: speech[min(i, len(speech)-1)]}
	}
	bursts[0].Kind = burst.VoiceSync
	for i, fragment := range embedded {
		bursts[1+i].Part, bursts[1+i].Fragment = burst.FragmentOrder[i], fragment
	}
	return bursts, nil
}

// Text returns a short message for a control channel, in one of content's UDT formats.
func (e Encoder) Text(name string, parties pdu.Parties, format, text string) ([]burst.Burst, error) {
	payload, err := content.UDTText(format, text)
	if err != nil {
		return nil, err
	}
	return e.udt(name, parties, format, payload)
}

// Position returns a position report for a control channel.
func (e Encoder) Position(name string, parties pdu.Parties, position content.Position, utc time.Time) ([]burst.Burst, error) {
	payload, err := content.NMEAPosition(position, utc)
	if err != nil {
		return nil, err
	}
	return e.udt(name, parties, content.NMEA, payload)
}

func (e Encoder) udt(name string, parties pdu.Parties, format string, payload pdu.Payload) ([]burst.Burst, error) {
	code, ok := e.TextFormats.Code(format)
	if !ok {
		return nil, fmt.Errorf("%s: %w", format, pdu.ErrUnsupported)
	}
	return e.Packet(&pdu.UDTHeader{Name: name, Parties: parties, TextFormat: uint8(code)}, burst.RateHalf, payload)
}

// Announcer makes the CACHs of an outbound carrier.
type Announcer struct {
	sent      int
	fragments []uint32
}

// Next returns the CACH before the next burst, starting with slot 1. Every fourth call takes up
// short, which then goes out over four CACHs.
func (a *Announcer) Next(short *pdu.ShortLC, inboundBusy bool) (cach burst.CACH, err error) {
	index := a.sent % fragmentCount
	if index == 0 {
		a.fragments, err = short.Fragments()
	}
	a.sent++
	return burst.CACH{
		InboundBusy: inboundBusy, Slot: burst.Slot(index%2 + 1), Part: burst.FragmentOrder[index], Fragment: a.fragments[index],
	}, err
}
