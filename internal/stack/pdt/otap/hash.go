package otap

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"time"

	"pdtdesk/internal/stack/coding/bits"
)

// The kinds of hash (table 29).
const (
	NoHash uint8 = iota
	CRC
	StampedCRC
)

// Hash names one version of a radio's settings.
type Hash struct {
	Code uint8
	CRC  uint32
	// Stamp is the year from 2000, the month, day, hour, minute and second.
	Stamp [6]byte
}

func (f walk) hash(codeBits int, h *Hash) {
	if bits.Uint(f.Fields, "hash_code", codeBits, &h.Code); h.Code > StampedCRC {
		f.Fail(fmt.Errorf("hash code %d: %w", h.Code, errType))
	}
	if h.Code != NoHash {
		bits.Uint(f.Fields, "hash", 32, &h.CRC)
	}
	if h.Code == StampedCRC {
		stamp := h.Stamp[:]
		f.Bytes("timestamp", len(stamp), &stamp)
		h.Stamp = [6]byte(stamp)
	}
}

// Short returns the 24 bits that C_ACKU carries (table D.2).
func (h Hash) Short() uint32 { return h.CRC & 0xFFFFFF }

// Value returns the bytes that a UDT carries (D.2.1).
func (h Hash) Value() []byte {
	value := binary.BigEndian.AppendUint32(nil, h.CRC)
	if h.Code == StampedCRC {
		value = append(value, h.Stamp[:]...)
	}
	return value
}

// ReadHash undoes Value. It gives no hash for a size that table 29 lacks.
func ReadHash(value []byte) Hash {
	switch len(value) {
	case 4:
		return Hash{Code: CRC, CRC: binary.BigEndian.Uint32(value)}
	case 10:
		return Hash{StampedCRC, binary.BigEndian.Uint32(value), [6]byte(value[4:])}
	default:
		return Hash{}
	}
}

func (h Hash) String() string {
	switch s := h.Stamp; h.Code {
	case NoHash:
		return ""
	case StampedCRC:
		return fmt.Sprintf("%08X %d-%02d-%02d %02d:%02d:%02d", h.CRC, 2000+int(s[0]), s[1], s[2], s[3], s[4], s[5])
	default:
		return fmt.Sprintf("%08X", h.CRC)
	}
}

func stamped(t time.Time) Hash {
	return Hash{Code: StampedCRC, Stamp: [6]byte{byte(t.Year() - 2000), byte(t.Month()), byte(t.Day()), byte(t.Hour()), byte(t.Minute()), byte(t.Second())}}
}

// sum is the CRC-32 of some items as they are sent, and then of the hash's timestamp. The text does not say what it covers.
func (h Hash) sum(coding Coding, items []Item) (uint32, error) {
	data, err := bytesOf(coding, func(f walk) { bits.List(f.Fields, len(items), &items, f.item) })
	return crc32.ChecksumIEEE(append(data, h.Value()[4:]...)), err
}

// bytesOf lays part of a message out by itself.
func bytesOf(coding Coding, part func(walk)) ([]byte, error) {
	return bits.Layout(func(f *bits.Fields) { part(walk{f, coding}) }).Marshal(MaxBytes)
}
