// Package voice joins calls to the sound devices: it chooses a vocoder and a key, plays, and keeps recordings.
package voice

import (
	"errors"

	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/security"
)

// ErrUnplayable is the kind of every reason why a call gives no sound.
var ErrUnplayable = errors.New("the call cannot be played")

var errNoKey = fault.New(ErrUnplayable, "the call is encrypted, and none of your keys fits")

const (
	// A wrong key fits one burst in 256, so it must fit several in a row. After maxKeyTrials
	// bursts the keys are blamed, but still tried: the fault may be a fade's.
	fitsToTrust, maxKeyTrials = 3, 16
	// maxRefusals is how many of a talker's first bursts a vocoder may refuse before it is blamed.
	maxRefusals = 16
)

// Means is what the user holds for playing calls.
type Means struct {
	// Plugin is the path of a vocoder plug-in, or empty.
	Plugin string
	Keys   []string
}

type openedCodec struct {
	vocoder.Codec
	err error
}

// decoder turns one talker after another into sound.
type decoder struct {
	Means
	patience vocoder.Patience
	codecs   map[pdu.Vocoder]openedCodec

	talker monitor.Talker
	// ciphers are those that may still be the talker's, and fits counts each one's run of good bursts.
	ciphers          []*security.EndToEnd
	fits             []int
	trials, refusals int
	trusted, played  bool
}

func newDecoder(means Means, patience vocoder.Patience) *decoder {
	return &decoder{Means: means, patience: patience, codecs: map[pdu.Vocoder]openedCodec{}}
}

func (d *decoder) begin(talker monitor.Talker) {
	*d = decoder{Means: d.Means, patience: d.patience, codecs: d.codecs, talker: talker, fits: make([]int, len(d.Keys))}
	for _, key := range d.Keys {
		d.ciphers = append(d.ciphers, security.NewEndToEnd(security.Derive(key), 0, 0))
	}
}

// decode takes a burst of the talker, which is deciphered already where opened is set. It fails
// with vocoder.ErrDamaged for one burst, and with ErrUnplayable for all of them.
func (d *decoder) decode(frames link.VoiceFrames, opened bool, pcm *vocoder.PCM) error {
	clear(pcm[:])
	if d.talker.Scrambled {
		return fault.New(ErrUnplayable, "the call is encrypted, by a method that PDT Desk does not have")
	}
	codec, err := d.codec(d.talker.Vocoder)
	switch {
	case err != nil:
		return err
	case frames == link.VoiceFrames{}:
		return vocoder.ErrDamaged
	case d.talker.Encrypted && !opened:
		if frames, err = d.decipher(frames); err != nil {
			return err
		}
	}
	if err = codec.Decode(frames, d.talker.Encrypted, pcm); err == nil {
		d.played = true
		return nil
	}
	if d.refusals++; !d.played && d.refusals >= maxRefusals {
		return fault.New(ErrUnplayable, "the vocoder does not accept the call's frames: %v", err)
	}
	return vocoder.ErrDamaged
}

func (d *decoder) decipher(sealed link.VoiceFrames) (link.VoiceFrames, error) {
	for i, cipher := range d.ciphers {
		frames, fitted := cipher.OpenSpeech(d.talker.Src, sealed)
		if d.fits[i]++; !fitted {
			d.fits[i] = 0
		} else if d.trusted || d.fits[i] >= fitsToTrust {
			d.trusted, d.ciphers = true, d.ciphers[i:i+1]
			return frames, nil
		}
	}
	if d.trials++; !d.trusted && (len(d.ciphers) == 0 || d.trials > maxKeyTrials) {
		return sealed, errNoKey
	}
	return sealed, vocoder.ErrDamaged
}

// codec never gives Codec2 the frames of real equipment, which it would turn into noise.
func (d *decoder) codec(kind pdu.Vocoder) (vocoder.Codec, error) {
	c, tried := d.codecs[kind]
	if tried {
		return c.Codec, c.err
	}
	switch {
	case kind == pdu.TestPattern:
		return nil, fault.New(ErrUnplayable, "the talker sends a test pattern, not speech")
	case kind == pdu.Codec2:
		c.Codec, c.err = vocoder.OpenCodec2()
	case d.Plugin == "":
		return nil, fault.New(ErrUnplayable, "the speech is NVOC or AMBE, which needs a licensed vocoder plug-in")
	default:
		c.Codec, c.err = vocoder.StartPlugin(d.Plugin, d.patience)
	}
	if c.err != nil {
		c = openedCodec{err: fault.New(ErrUnplayable, "the vocoder cannot start: %v", c.err)}
	}
	d.codecs[kind] = c
	return c.Codec, c.err
}

func (d *decoder) close() {
	for _, c := range d.codecs {
		if c.Codec != nil {
			_ = c.Close() // nothing is left to save
		}
	}
}
