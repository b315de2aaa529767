package scene

import (
	"math"
	"math/rand/v2"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
)

// Colour is the colour code of every scene.
const Colour = 7

var encoder = link.Encoder{Codec: pdu.Codec{Profile: profile.PDT()}}

// must is for the scene's own PDUs, whose fields always fit.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Bursts returns the burst for each slot, or nil for none. It gives the same each time it is asked.
type Bursts func(index int) *burst.Burst

func randomAt(seed uint64, index int) *rand.Rand {
	return rand.New(rand.NewPCG(seed*0x9E3779B97F4A7C15, uint64(index)*0xD1342543DE82EF95))
}

// ControlPDUs are acknowledgements between random parties, so that no two are alike.
func ControlPDUs(seed uint64) Bursts {
	return func(index int) *burst.Burst {
		random := randomAt(seed, index)
		parties := pdu.Parties{Dst: numbering.Address(random.Uint32N(1 << 24)), Src: numbering.Address(random.Uint32N(1 << 24))}
		return new(must(encoder.Control(pdu.CAckD, &pdu.Ack{Parties: parties})))
	}
}

// Restricted sends data bursts as a restricted-access site does: flagged, and with a keyed CRC.
func Restricted(bursts Bursts) Bursts {
	return func(index int) *burst.Burst {
		b := *bursts(index)
		b.Restricted = true
		b.Block[b.Type.BlockBytes()-1] ^= 0x5A
		return &b
	}
}

// Call returns one press of PTT, with random bits for speech.
func Call(src, dst numbering.Address, superframes int) []burst.Burst {
	random, speech := randomAt(uint64(src), int(dst)), make([]link.VoiceFrames, superframes*burst.SuperframeBursts)
	for i := range speech {
		for k := range speech[i] {
			speech[i][k] = byte(random.Uint32())
		}
	}
	return must(encoder.Transmission(&pdu.Voice{Parties: pdu.Parties{Src: src, Dst: dst, Group: true}}, speech))
}

// Repeat sends each lane's bursts in its own slot, over and over. An empty lane sends nothing.
func Repeat(first, second []burst.Burst) Bursts {
	return func(index int) *burst.Burst {
		lane := [2][]burst.Burst{first, second}[index%2]
		if len(lane) == 0 {
			return nil
		}
		return &lane[index/2%len(lane)]
	}
}

// ShortLC returns what a downlink's CACH carries a part of, in a slot.
func ShortLC(index int) pdu.ShortLC {
	return pdu.ShortLC{Opcode: pdu.ShortTrafficChannel, System: 0x8407, SlotCounter: uint16(index / 4 % 512)}
}

// Downlink is a base station's unbroken carrier. It fills unused slots with idle bursts.
func Downlink(bursts Bursts) Traffic {
	var announcer link.Announcer
	return func(index int) Slot {
		b := burst.NewIdle()
		if next := bursts(index); next != nil {
			b = *next
		}
		b.Origin, b.Colour = burst.Base, Colour
		return Slot{CACH: new(must(announcer.Next(new(ShortLC(index)), false))), Burst: &b}
	}
}

// Uplink sends from mobiles in one slot of every few, each burst up to spreadHz off the channel.
func Uplink(bursts Bursts, every int, spreadHz float64) Traffic {
	return func(index int) Slot {
		next := bursts(index)
		if next == nil || index%every != 0 {
			return Slot{}
		}
		b := *next
		b.Origin, b.Colour = burst.Mobile, Colour
		return Slot{Burst: &b, OffsetHz: spreadHz * (2*randomAt(uint64(every), index).Float64() - 1)}
	}
}

// Busy returns carriers spread over the 12.5 kHz raster, at 18 to 27 dB and a little off frequency.
// One in four is a control channel with a new PDU in every slot. The rest carry two group calls.
func Busy(rate float64, carriers int) Scene {
	const raster, superframes = 12_500, 8
	s := Scene{Rate: rate, Seed: 1, NoisePower: 2e-3 * min(rate/2.4e6*16/float64(carriers), 1)}
	for i := range carriers {
		random := randomAt(s.Seed, i)
		bursts := ControlPDUs(uint64(i))
		if i%4 != 0 {
			src, dst := numbering.Address(1000+2*i), numbering.Address(100+2*i)
			bursts = Repeat(Call(src, dst, superframes), Call(src+1, dst+1, superframes))
		}
		channel := math.Round(0.85 * rate * ((float64(i)+0.5)/float64(carriers) - 0.5) / raster)
		s.Carriers = append(s.Carriers, Carrier{
			Traffic: Downlink(bursts), OffsetHz: channel*raster + 600*random.Float64() - 300,
			EbN0: 18 + 9*random.Float64(), Delay: time.Duration(random.Int64N(int64(burst.SlotTime))),
		})
	}
	return s
}
