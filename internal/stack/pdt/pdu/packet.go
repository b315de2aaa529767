package pdu

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"pdtdesk/internal/stack/pdt/burst"
)

// ErrTooLong means that data does not fit one packet.
var ErrTooLong = errors.New("too long for one packet")

const (
	packetCRCBytes = 4
	udtCRCBytes    = 2
	maxUDTBlocks   = 4
	maxBlocks      = 127
	maxShortBlocks = 63
	// endMark starts the padding of a labelled packet. GA/T 1366 names the pattern but does not give
	// it, so that of UDT binary data stands in: a zero, then ones.
	endMark = 0x7F
)

// Shape is what a header says of the blocks that follow it.
type Shape struct {
	Blocks    int
	Confirmed bool
	// Retry means that only some blocks of an earlier packet follow.
	Retry bool
	// Identity is the same in a packet's header and in those of its retries.
	Identity Identity
}

// Identity tells one packet from the next.
type Identity struct {
	parties        Parties
	labels         [2]uint16
	send, fragment uint8
}

// ShapeOf returns the shape of a header's packet.
func ShapeOf(header Header) Shape {
	shape := Shape{Confirmed: header.common().Confirmed}
	switch h := header.(type) {
	case *PacketHeader:
		shape.Blocks, shape.Retry = int(h.Blocks), h.Confirmed && !h.Full
		shape.Identity = Identity{parties: h.Parties, send: h.Send, fragment: h.Fragment}
	case *LabelledHeader:
		shape.Blocks, shape.Retry = int(h.Blocks), !h.Full
		shape.Identity = Identity{labels: [2]uint16{h.DstLabel, h.SrcLabel}, send: h.Send, fragment: h.Fragment}
	case *ShortHeader:
		shape.Blocks, shape.Retry = int(h.Blocks), h.Confirmed && !h.Full
		shape.Identity = Identity{parties: h.Parties}
	case *ResponseHeader:
		shape.Blocks = int(h.Blocks)
	case *UDTHeader:
		shape.Blocks = int(h.Blocks)
	}
	return shape
}

// packetSum takes each pair of bytes in swapped order.
func packetSum(data []byte) uint32 {
	var remainder uint32
	for i := range data {
		remainder = crc32.Update(remainder, uint64(data[min(i^1, len(data)-1)]), 8)
	}
	return remainder
}

// Payload is a packet's data without its padding. Bits may end inside the last byte.
type Payload struct {
	Data []byte
	Bits int
}

// Whole returns a payload of whole bytes.
func Whole(data []byte) Payload { return Payload{data, 8 * len(data)} }

// Unpack checks the data of a packet's blocks, joined, and strips the padding.
func Unpack(header Header, joined []byte) (payload Payload, intact bool) {
	if h, ok := header.(*UDTHeader); ok {
		return trim(joined, 8*udtCRCBytes+4*int(h.PadNibbles)), holds16(joined, 0)
	}
	end := len(joined) - packetCRCBytes
	if end < 0 {
		return Payload{}, false
	}
	data, padBits := joined[:end], 0
	switch h := header.(type) {
	case *PacketHeader:
		padBits = 8 * int(h.PadBytes)
	case *ShortHeader:
		padBits = int(h.PadBits)
	case *LabelledHeader:
		padBits = 8 * h.padding(data, len(joined)/max(int(h.Blocks), 1))
	}
	return trim(data, padBits), binary.LittleEndian.Uint32(joined[end:]) == packetSum(data)
}

func trim(data []byte, padBits int) Payload {
	size := max(8*len(data)-padBits, 0)
	return Payload{data[:(size+7)/8], size}
}

func (h *LabelledHeader) padding(data []byte, blockSize int) int {
	inLast := max(min(blockSize-packetCRCBytes, len(data)), 0)
	switch h.Ending {
	case FullLast:
		return 0
	case FullBeforeLast:
		return inLast
	case MarkedInLast:
		return len(data) - bytes.LastIndexByte(data, endMark)
	default:
		return len(data) - bytes.LastIndexByte(data[:len(data)-inLast], endMark)
	}
}

// pad returns the padding that the header's ending then describes.
func (h *LabelledHeader) pad(size, blockSize int) []byte {
	inLast := blockSize - packetCRCBytes
	marked := size
	switch {
	case size == 0:
		h.Ending = FullLast
	case size < inLast:
		h.Ending = MarkedInLast
	case size == inLast:
		h.Ending, marked = FullBeforeLast, 0
	default:
		h.Ending, marked = MarkedBeforeLast, size-inLast
	}
	padding := make([]byte, size)
	if marked > 0 {
		copy(padding, append([]byte{endMark}, bytes.Repeat([]byte{0xFF}, marked-1)...))
	}
	return padding
}

// Packet builds a header and its blocks. It sets the header's counts.
func (c Codec) Packet(header Header, rate burst.DataType, payload Payload) ([]burst.Burst, error) {
	if h, ok := header.(*UDTHeader); ok {
		return c.udt(h, payload)
	}
	if h, ok := header.(*LabelledHeader); ok {
		h.Confirmed = true
	}
	size := rate.BlockBytes()
	if header.common().Confirmed {
		size -= serialBytes
	}
	count, limit := (len(payload.Data)+packetCRCBytes+size-1)/size, maxBlocks
	padding := make([]byte, count*size-packetCRCBytes-len(payload.Data))
	switch h := header.(type) {
	case *PacketHeader:
		h.Blocks, h.PadBytes, h.Full = uint8(count), uint8(len(padding)), true
	case *ShortHeader:
		h.Blocks, h.PadBits, h.Full, limit = uint8(count), uint8(8*(count*size-packetCRCBytes)-payload.Bits), true, maxShortBlocks
	case *LabelledHeader:
		h.Blocks, h.Full, padding = uint8(count), true, h.pad(len(padding), size)
	case *ResponseHeader:
		h.Blocks = uint8(count)
	}
	if count > limit {
		return nil, fmt.Errorf("%d bytes are %w, which holds %d", len(payload.Data), ErrTooLong, limit*size-packetCRCBytes)
	}
	data := slices.Concat(payload.Data, padding)
	return c.headerAndBlocks(header, rate, binary.LittleEndian.AppendUint32(data, packetSum(data)), size)
}

func (c Codec) udt(header *UDTHeader, payload Payload) ([]burst.Burst, error) {
	count := (len(payload.Data) + udtCRCBytes + blockBytes - 1) / blockBytes
	if count > maxUDTBlocks {
		return nil, fmt.Errorf("%d bytes are %w, which holds %d", len(payload.Data), ErrTooLong, maxUDTBlocks*blockBytes-udtCRCBytes)
	}
	data := bytes.Repeat([]byte{0xFF}, count*blockBytes)
	copy(data, payload.Data)
	if spare := -payload.Bits & 7; spare > 0 {
		data[len(payload.Data)-1] |= 1<<spare - 1
	}
	seal16(data, 0)
	header.Confirmed, header.Blocks = false, uint8(count)
	header.PadNibbles = uint8((8*(len(data)-udtCRCBytes) - payload.Bits) / 4)
	return c.headerAndBlocks(header, burst.RateHalf, data, blockBytes)
}

func (c Codec) headerAndBlocks(header Header, rate burst.DataType, data []byte, size int) ([]burst.Burst, error) {
	first, err := c.DataHeader(header)
	if err != nil {
		return nil, err
	}
	bursts := []burst.Burst{first}
	for chunk := range slices.Chunk(data, size) {
		block, err := c.DataBlock(rate, &Block{header.common().Confirmed, uint8(len(bursts) - 1), chunk})
		if err != nil {
			return nil, err
		}
		bursts = append(bursts, block)
	}
	return bursts, nil
}

// SequenceOf returns the sequence of a header that has one, for confirmed data.
func SequenceOf(header Body) (Sequence, bool) {
	switch h := header.(type) {
	case *PacketHeader:
		return h.Sequence, h.Confirmed
	case *LabelledHeader:
		return h.Sequence, true
	default:
		return Sequence{}, false
	}
}
