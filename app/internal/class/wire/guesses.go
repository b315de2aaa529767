package wire

import (
	"maps"
	"net/netip"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

const (
	// A computer may give so many wrong codes, and then one more in each guessEvery.
	freeGuesses, guessEvery = 5, 12 * time.Second
	// maxGuessers is more than a room has. Beyond it, all new addresses share one allowance.
	maxGuessers = 256
)

// guesses limits wrong codes by address, so that one computer cannot shut the others out.
type guesses struct {
	mu        sync.Mutex
	byAddress map[netip.Addr]*rate.Limiter
}

// judge gives the same answer for a right code as for a wrong one, once the allowance is spent.
func (g *guesses) judge(from netip.Addr, now time.Time, right bool) error {
	g.mu.Lock()
	defer g.mu.Unlock()
	maps.DeleteFunc(g.byAddress, func(_ netip.Addr, l *rate.Limiter) bool { return l.TokensAt(now) >= freeGuesses })
	if g.byAddress[from] == nil && len(g.byAddress) >= maxGuessers {
		from = netip.Addr{}
	}
	allowance := g.byAddress[from]
	switch {
	case allowance != nil && allowance.TokensAt(now) < 1:
		return ErrTooMany
	case right:
		return nil
	case g.byAddress == nil:
		g.byAddress = map[netip.Addr]*rate.Limiter{}
	}
	if allowance == nil {
		allowance = rate.NewLimiter(rate.Every(guessEvery), freeGuesses)
		g.byAddress[from] = allowance
	}
	allowance.AllowN(now, 1)
	return ErrCode
}
