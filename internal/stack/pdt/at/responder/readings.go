package responder

import (
	"fmt"
	"math"
	"time"

	"pdtdesk/internal/stack/pdt/at"
	"pdtdesk/internal/stack/pdt/mobile"
)

const (
	// satellites stands in for a count: the emulator has no sky.
	satellites = "08"
	// maxSuperframes is six minutes of speech for one reading.
	maxSuperframes = 1000
)

func (r *Responder) setRate(args at.Args, _ *reply) error {
	rate := []int{r.Rate}
	err := store(rate, args, 1, among(at.Rates...))
	r.Rate = rate[0]
	return err
}

func (r *Responder) readBattery(p *reply) error {
	return p.tell("+CBC", at.BatteryLevel(r.radio.State().Battery))
}

func (r *Responder) readSignal(p *reply) error {
	s, level := r.radio.State(), at.Unknown
	if s.Site != 0 {
		level = at.RSSI(s.LevelDBm)
	}
	return p.tell("+CSQ", level, at.BERClass(s.BER), at.UnknownNoise)
}

func (r *Responder) readPosition(p *reply) error {
	position := r.radio.State().Position
	if position == nil {
		return at.NoFix
	}
	return p.tell("+LocationPOS", " "+r.Start.Add(r.now).UTC().Format(time.TimeOnly), at.Coordinates(*position), satellites)
}

func (r *Responder) askPosition(args at.Args, p *reply) error {
	if args != nil {
		return at.LocationSyntax
	}
	return r.readPosition(p)
}

// testBER is 8.6.
func (r *Responder) testBER(args at.Args, p *reply) error {
	const off, withPayload = 0, 2
	if err := store(r.ber, args, 0, upTo(withPayload), func(n int) bool { return n >= 1 && n <= maxSuperframes || n == 0 && args.Number(0, r.ber[0]) == off }); err != nil {
		return err
	}
	r.ber[1] = max(r.ber[1], 1)
	mode, superframes := r.ber[0], r.ber[1]
	if mode == off {
		r.radio.TestBER(0, nil)
		return p.tell("+BEROUT", off, superframes, at.UnknownBER)
	}
	r.radio.TestBER(superframes, func(reading mobile.BERReading) {
		values := []any{mode, superframes, at.UnknownBER}
		if reading.BER != mobile.Unmeasured {
			values[2] = int(math.Round(1000 * reading.BER))
		}
		if mode == withPayload {
			r.indicate("+BEROUT", append(values, fmt.Sprintf("%X", reading.Payload))...)
		} else if reading.Fresh {
			r.indicate("+BEROUT", values...)
		}
	})
	return nil
}
