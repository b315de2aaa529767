package audio

import (
	"encoding/binary"
	"io"

	"pdtdesk/internal/audio/vocoder"
)

// WriteWAV writes mono samples at 8 kHz as a WAV file.
func WriteWAV(w io.Writer, samples []int16) error {
	const pcmFormat, channels, sampleBytes = 1, 1, 2
	size := uint32(sampleBytes * len(samples))
	for _, field := range []any{
		[]byte("RIFF"), 36 + size, []byte("WAVEfmt "), uint32(16),
		[]uint16{pcmFormat, channels}, []uint32{vocoder.Rate, vocoder.Rate * sampleBytes}, []uint16{sampleBytes, 8 * sampleBytes},
		[]byte("data"), size, samples,
	} {
		if err := binary.Write(w, binary.LittleEndian, field); err != nil {
			return err
		}
	}
	return nil
}
