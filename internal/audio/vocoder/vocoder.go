// Package vocoder turns speech into the frames of a voice burst and back: with Codec2, which
// stands in for NVOC, or through a plug-in program.
package vocoder

import "errors"

const (
	// Rate is the sample rate of all speech.
	Rate = 8000
	// BurstSamples is the 60 ms that one burst carries.
	BurstSamples = 480

	burstFrames  = 3
	frameSamples = BurstSamples / burstFrames
	frameBytes   = 9
)

// Frames is one burst's three frames of 72 bits. All zeros mean a burst that was lost.
type Frames = [27]byte

// PCM is one burst's speech.
type PCM = [BurstSamples]int16

// Codec holds the state of one stream, and serves one goroutine at a time. Sealed frames are bound
// for end-to-end encryption, or have come through it, which keeps only the first 7 bytes of each.
type Codec interface {
	Encode(pcm *PCM, sealed bool) (Frames, error)
	// Decode leaves silence in pcm when it fails. ErrDamaged marks a burst that must be concealed.
	Decode(frames Frames, sealed bool, pcm *PCM) error
	Close() error
}

// The kinds of failure, for errors.Is.
var (
	ErrDamaged      = errors.New("the burst is lost or damaged")
	ErrNoLibrary    = errors.New("libcodec2 is missing")
	ErrPlugin       = errors.New("the vocoder plug-in failed")
	ErrCannotEncode = errors.New("the vocoder plug-in only decodes")
	ErrClosed       = errors.New("the vocoder is closed")
)
