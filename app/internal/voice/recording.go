package voice

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"time"

	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
)

// ErrRecording means that stored speech cannot be read.
var ErrRecording = errors.New("bad recording")

const (
	recordingVersion = 1
	burstBytes       = len(link.VoiceFrames{})
	// maxPause shortens the silence between talkers in a replay.
	maxPause = 600 * time.Millisecond
)

// The bits of a header's Flags.
const (
	flagEncrypted = 1 << iota
	flagScrambled
)

// header goes before each transmission's frames, in network byte order. docs/storage.md has the format.
type header struct {
	StartMS, Talker uint32
	Vocoder, Flags  uint8
	Bursts          uint16
}

// Recording is the speech of one call, with its frames as they were on the air.
type Recording []monitor.Transmission

// Pack returns the recording as the log stores it, or nil for an empty one.
func (r Recording) Pack() []byte {
	if len(r) == 0 {
		return nil
	}
	packed := []byte{recordingVersion}
	for _, t := range r {
		h := header{StartMS: uint32((t.Start - r[0].Start).Milliseconds()), Talker: uint32(t.Src), Vocoder: uint8(t.Vocoder), Bursts: uint16(len(t.Frames))}
		if t.Encrypted {
			h.Flags |= flagEncrypted
		}
		if t.Scrambled {
			h.Flags |= flagScrambled
		}
		packed, _ = binary.Append(packed, binary.BigEndian, h) // a header has a fixed size
		for _, frames := range t.Frames {
			packed = append(packed, frames[:]...)
		}
	}
	return packed
}

// Unpack undoes Pack.
func Unpack(packed []byte) (r Recording, err error) {
	unreadable := fault.New(ErrRecording, "the recording is damaged, or from a later version")
	if len(packed) < 2 || packed[0] != recordingVersion {
		return nil, unreadable
	}
	for rest := packed[1:]; len(rest) > 0; {
		var h header
		size, err := binary.Decode(rest, binary.BigEndian, &h)
		if rest = rest[size:]; err != nil || len(rest) < int(h.Bursts)*burstBytes || h.Flags&^(flagEncrypted|flagScrambled) != 0 {
			return nil, unreadable
		}
		t := monitor.Transmission{Start: time.Duration(h.StartMS) * time.Millisecond}
		t.Src, t.Vocoder, t.Encrypted, t.Scrambled = numbering.Address(h.Talker), pdu.Vocoder(h.Vocoder), h.Flags&flagEncrypted != 0, h.Flags&flagScrambled != 0
		for range h.Bursts {
			t.Frames, rest = append(t.Frames, link.VoiceFrames(rest)), rest[burstBytes:]
		}
		r = append(r, t)
	}
	return r, nil
}

// WriteFrames writes each burst's 27 bytes in turn, untouched.
func (r Recording) WriteFrames(w io.Writer) error {
	for _, t := range r {
		for _, frames := range t.Frames {
			if _, err := w.Write(frames[:]); err != nil {
				return fmt.Errorf("writing frames: %w", err)
			}
		}
	}
	return nil
}

var unhurried = vocoder.Patience{Burst: time.Second, Start: 3 * time.Second, Hang: time.Second, Restart: time.Minute}

// Sound decodes the recording at 8 kHz. It leaves out each talker who cannot be played, and tells why the last was.
func (r Recording) Sound(ctx context.Context, means Means) (samples []int16, leftOut error) {
	d := newDecoder(means, unhurried)
	defer d.close()
	var end time.Duration
	for _, t := range r {
		spoken, err := d.transmission(ctx, t)
		if err != nil {
			leftOut = err
			continue
		}
		if len(samples) > 0 {
			samples = append(samples, make([]int16, min(max(t.Start-end, 0), maxPause)*vocoder.Rate/time.Second)...)
		}
		samples, end = append(samples, spoken...), t.Start+time.Duration(len(t.Frames))*burst.FrameTime
	}
	return samples, leftOut
}

func (d *decoder) transmission(ctx context.Context, t monitor.Transmission) (samples []int16, err error) {
	// A first pass finds the key, so that the first words are not spent on that.
	d.begin(t.Talker)
	for _, frames := range t.Frames {
		if t.Encrypted && !d.trusted && frames != (link.VoiceFrames{}) {
			_, _ = d.decipher(frames)
		}
	}
	var pcm vocoder.PCM
	why := fault.New(ErrUnplayable, "too little of the call was received whole")
	for _, frames := range t.Frames {
		// A talker who began in a fade may yet be heard, so only the end gives the verdict.
		if err = d.decode(frames, false, &pcm); errors.Is(err, ErrUnplayable) {
			why = err
		} else if t.Encrypted && !d.trusted && frames != (link.VoiceFrames{}) {
			why = errNoKey
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		samples = append(samples, pcm[:]...)
	}
	if !d.played {
		return nil, why
	}
	return samples, nil
}
