package vocoder

import (
	"os"
	"runtime"
	"sync"

	"pdtdesk/internal/audio/dtmf"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/sharedlib"
)

// LibraryVariable is the environment variable that names the file of libcodec2.
const LibraryVariable = "PDTDESK_CODEC2_LIBRARY"

const mode2400 = 1

type codec2Library struct {
	create  func(mode int32) uintptr
	destroy func(state uintptr)
	encode  func(state uintptr, frame *codec2Frame, speech *int16)
	decode  func(state uintptr, speech *int16, frame *codec2Frame)
}

// libraries holds what has loaded. A failure is not kept: the user may install it and try again.
var libraries sync.Map

func loadCodec2() (*codec2Library, error) {
	named := os.Getenv(LibraryVariable)
	if l, ok := libraries.Load(named); ok {
		return l.(*codec2Library), nil
	}
	files := sharedlib.Files("codec2", "1.2", "1.1", "1.0", "0.9")
	if named != "" {
		files = []string{named}
	}
	l := new(codec2Library)
	if sharedlib.Load(files, sharedlib.Functions{
		"codec2_create":  &l.create,
		"codec2_destroy": &l.destroy,
		"codec2_encode":  &l.encode,
		"codec2_decode":  &l.decode,
	}) != nil {
		if runtime.GOOS == "windows" && named == "" {
			return nil, fault.New(ErrNoLibrary, "speech needs the Codec2 library; put the 64-bit %s beside this program", files[0])
		}
		return nil, fault.New(ErrNoLibrary, "speech needs the Codec2 library, and %s does not load; install codec2, or name its file in %s", files[0], LibraryVariable)
	}
	libraries.Store(named, l)
	return l, nil
}

type codec2 struct {
	*codec2Library
	state uintptr
	// keyAt keeps a key's tones in phase from burst to burst.
	keyAt int
}

// OpenCodec2 returns the built-in vocoder. Without libcodec2 it fails with ErrNoLibrary.
func OpenCodec2() (Codec, error) {
	library, err := loadCodec2()
	if err != nil {
		return nil, err
	}
	state := library.create(mode2400)
	if state == 0 {
		return nil, fault.New(ErrNoLibrary, "this Codec2 library was built without its 2400 bit/s mode; install a complete one")
	}
	return &codec2{codec2Library: library, state: state}, nil
}

func (c *codec2) Encode(pcm *PCM, sealed bool) (Frames, error) {
	if c.state == 0 {
		return Frames{}, ErrClosed
	}
	if key := dtmf.Held(pcm[:]); key != 0 {
		return protect(keyPayloads(key), sealed), nil
	}
	var payloads [burstFrames]payload
	for i := range payloads {
		var frame codec2Frame
		c.encode(c.state, &frame, &pcm[i*frameSamples])
		payloads[i] = frame.payload()
	}
	return protect(payloads, sealed), nil
}

func (c *codec2) Decode(frames Frames, sealed bool, pcm *PCM) error {
	clear(pcm[:])
	if c.state == 0 {
		return ErrClosed
	}
	payloads, ok := correct(frames, sealed)
	if !ok {
		return ErrDamaged
	}
	if key := keyOf(payloads); key != 0 {
		dtmf.Synthesise(pcm[:], key, c.keyAt)
		c.keyAt += BurstSamples
		return nil
	}
	c.keyAt = 0
	for i, p := range payloads {
		frame := p.codec2()
		c.decode(c.state, &pcm[i*frameSamples], &frame)
	}
	return nil
}

func (c *codec2) Close() error {
	if c.state != 0 {
		c.destroy(c.state)
		c.state = 0
	}
	return nil
}
