package modem_test

import (
	"encoding/binary"
	"slices"

	"pdtdesk/internal/radio/modem"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/profile"
)

var syncs = &profile.DMR().Syncs

func fromS16(raw []byte, scale float32) []float32 {
	samples := make([]float32, len(raw)/2)
	for i := range samples {
		samples[i] = float32(int16(binary.LittleEndian.Uint16(raw[2*i:]))) * scale
	}
	return samples
}

// hearAudio returns the bursts in discriminator audio, and the PDUs that were believed.
func hearAudio(samples []float32, rate float64) (bursts []modem.Burst, pdus []link.Received) {
	decoder := link.NewDecoder(profile.DMR(), func(r *link.Received) {
		if r.Check != link.Bad {
			pdus = append(pdus, *r)
		}
	})
	receiver := modem.NewAudioReceiver(syncs, rate, 0, func(b *modem.Burst) {
		bursts = append(bursts, *b)
		decoder.Decode(&b.Received)
	})
	for block := range slices.Chunk(samples, 1000) {
		receiver.Audio(block)
	}
	receiver.Audio(make([]float32, int(rate*modem.Drain.Seconds())))
	return bursts, pdus
}
