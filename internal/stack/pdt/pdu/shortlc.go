package pdu

import (
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/numbering"
)

// ShortLCName names the link control that the CACH carries.
const ShortLCName = "SHORT_LC"

// ShortOpcode says what a short LC holds (SLCO).
type ShortOpcode uint8

// The kinds of short LC.
const (
	ShortNull ShortOpcode = iota
	ShortActivity
	ShortControlChannel
	ShortTrafficChannel
)

func (o ShortOpcode) String() string {
	return nameOf(o, map[ShortOpcode]string{
		ShortNull: "null", ShortActivity: "slot activity",
		ShortControlChannel: "control channel", ShortTrafficChannel: "traffic channel",
	})
}

// ShortLC tells what a carrier's slots are doing, or which site it belongs to.
type ShortLC struct {
	Opcode ShortOpcode

	Activity, Hash [2]uint8

	System numbering.SystemCode
	// Flag demands registration on a control channel, and is the channel's type on a traffic one.
	Flag        bool
	SlotCounter uint16

	Other uint32
}

// NamesSite reports whether System is set.
func (s *ShortLC) NamesSite() bool {
	return s.Opcode == ShortControlChannel || s.Opcode == ShortTrafficChannel
}

func (s *ShortLC) layout(f *bits.Fields) {
	bits.Uint(f, "slco", 4, &s.Opcode)
	switch {
	case s.Opcode == ShortActivity:
		bits.Uint(f, "activity_1", 4, &s.Activity[0])
		bits.Uint(f, "activity_2", 4, &s.Activity[1])
		bits.Uint(f, "hash_1", 8, &s.Hash[0])
		bits.Uint(f, "hash_2", 8, &s.Hash[1])
	case s.NamesSite():
		siteCode(f, "system_code", &s.System)
		f.Bool("flag", &s.Flag)
		bits.Uint(f, "slot_counter", 9, &s.SlotCounter)
	default:
		bits.Uint(f, "data", 24, &s.Other)
	}
	f.Shown("crc", 8)
}

const (
	shortBits  = 28
	shortBytes = 5
)

func shortSum(data []byte) uint64 {
	return uint64(crc8.Update(0, bits.Get(data, 0, shortBits), shortBits))
}

// ParseShortLC parses 28 bits and their CRC.
func ParseShortLC(data [shortBytes]byte) PDU {
	body := &ShortLC{}
	p := parse(ShortLCName, data[:], shortBytes, body, body.layout)
	p.Intact = bits.Get(data[:], shortBits, 8) == shortSum(data[:])
	return p
}

// Fragments returns the short LC as the fragments of four CACHs.
func (s *ShortLC) Fragments() ([]uint32, error) {
	data, err := encode(shortBytes, s.layout)
	bits.Put(data, shortBits, 8, shortSum(data))
	return burst.ShortLC.Encode(data), err
}
