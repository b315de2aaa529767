package wire

import (
	"encoding/binary"
	"math"

	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/numbering"
)

// An Air is `slot:4`, and for each arrival `channel:2 level:2 rest:2 sent:1 [burst]`. A Turn is `slot:4`,
// and if the radio sends `channel:2 power:2 uplink:1 burst`. A burst is `kind:1 origin:1 bits:33 CACH:3`.
// Levels are in hundredths of a dBm.
const (
	slotBytes    = 4
	arrivalBytes = 7
	uplinkBytes  = 5
	burstBytes   = 2 + burst.Bytes + burst.CACHBits/8
)

var order = binary.BigEndian

func appendLevel(to []byte, dBm float64) []byte {
	return order.AppendUint16(to, uint16(int16(math.Round(100*dBm))))
}

func levelOf(data []byte) float64 { return float64(int16(order.Uint16(data))) / 100 }

func appendFlag(to []byte, set bool) []byte {
	if set {
		return append(to, 1)
	}
	return append(to, 0)
}

func appendBurst(to []byte, p *medium.Packed) []byte {
	return append(append(append(to, byte(p.Kind), byte(p.Origin)), p.Bits[:]...), p.CACH[:]...)
}

func burstOf(data []byte) *medium.Packed {
	return &medium.Packed{Kind: burst.Kind(data[0]), Origin: burst.Origin(data[1]), Bits: [burst.Bytes]byte(data[2:]), CACH: [burst.CACHBits / 8]byte(data[2+burst.Bytes:])}
}

// EncodeAir returns the message of what has reached an antenna in a slot.
func EncodeAir(slot int64, arrivals []medium.Arrival) []byte {
	message := append(make([]byte, 0, headBytes+slotBytes+len(arrivals)*(arrivalBytes+burstBytes)), Begin(Air)...)
	message = order.AppendUint32(message, uint32(slot))
	for _, a := range arrivals {
		message = appendLevel(appendLevel(order.AppendUint16(message, uint16(a.Channel)), a.LevelDBm), a.RestDBm)
		if message = appendFlag(message, a.Burst != nil); a.Burst != nil {
			message = appendBurst(message, a.Burst)
		}
	}
	return message
}

// DecodeAir reads the body of one.
func DecodeAir(body []byte) (slot int64, arrivals []medium.Arrival, err error) {
	if len(body) < slotBytes {
		return 0, nil, errGarbled
	}
	for rest := body[slotBytes:]; len(rest) > 0; {
		if len(rest) < arrivalBytes || rest[6] > 1 || len(rest) < arrivalBytes+int(rest[6])*burstBytes {
			return 0, nil, errGarbled
		}
		a := medium.Arrival{Channel: numbering.Channel(order.Uint16(rest)), LevelDBm: levelOf(rest[2:]), RestDBm: levelOf(rest[4:])}
		if rest[6] == 1 {
			a.Burst = burstOf(rest[arrivalBytes:])
		}
		arrivals, rest = append(arrivals, a), rest[arrivalBytes+int(rest[6])*burstBytes:]
	}
	return int64(order.Uint32(body)), arrivals, nil
}

// EncodeTurn returns the message of what a radio sends in a slot, which may be nothing.
func EncodeTurn(slot int64, u *sim.Uplink) []byte {
	message := order.AppendUint32(Begin(Turn), uint32(slot))
	if u == nil {
		return message
	}
	return appendBurst(appendFlag(appendLevel(order.AppendUint16(message, uint16(u.Channel)), u.PowerDBm), u.Uplink), &u.Burst)
}

// DecodeTurn reads the body of one.
func DecodeTurn(body []byte) (slot int64, u *sim.Uplink, err error) {
	if len(body) == slotBytes+uplinkBytes+burstBytes && body[8] <= 1 {
		u = &sim.Uplink{PowerDBm: levelOf(body[6:]), Burst: *burstOf(body[slotBytes+uplinkBytes:])}
		u.Channel, u.Uplink = numbering.Channel(order.Uint16(body[slotBytes:])), body[8] == 1
	} else if len(body) != slotBytes {
		return 0, nil, errGarbled
	}
	return int64(order.Uint32(body)), u, nil
}
