package band

import (
	"time"

	"pdtdesk/internal/radio/modem"
)

// maxEffort bounds the sequence detection of a whole band, so that weak carriers cannot stall a live stream.
const maxEffort = 12 * modem.FullEffort

// budget lets each carrier work as hard as it likes while the band can afford it, and gives each an
// equal share when it cannot.
type budget struct {
	passes float64
}

func (b *budget) earn(elapsed time.Duration) {
	const savedSeconds = 0.1
	b.passes = min(b.passes+maxEffort*elapsed.Seconds(), maxEffort*savedSeconds)
}

func (b *budget) effort(carriers int) float64 {
	if b.passes > 0 {
		return modem.FullEffort
	}
	return min(modem.FullEffort, maxEffort/float64(carriers))
}
