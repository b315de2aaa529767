package content

import (
	"slices"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/power/link"
)

const (
	// MaxFile is in bytes. It takes over an hour on the slowest channel.
	MaxFile = 1 << 20
	// A piece is the file's length and its own offset, in four bytes each, the name after its length, and data.
	pieceHead, pieceBytes, maxName = 9, 32 << 10, 255
)

// Pieces returns the payloads that carry a file.
func Pieces(name string, data []byte) (pieces [][]byte, err error) {
	if len(data) == 0 {
		return nil, fault.New(link.ErrLimit, "there is nothing to send")
	} else if len(data) > MaxFile || len(name) > maxName {
		return nil, fault.New(link.ErrLimit, "a file may have at most %d bytes, and its name %d", MaxFile, maxName)
	}
	for part := range slices.Chunk(data, pieceBytes) {
		head := order.AppendUint32(order.AppendUint32(nil, uint32(len(data))), uint32(len(pieces)*pieceBytes))
		pieces = append(pieces, slices.Concat(head, []byte{byte(len(name))}, []byte(name), part))
	}
	return pieces, nil
}

// File gathers one sender's pieces.
type File struct {
	Name string
	Data []byte
}

// Add reports whether a piece completes the file. One out of turn drops what has been gathered.
func (f *File) Add(piece []byte) bool {
	if len(piece) < pieceHead || len(piece) < pieceHead+int(piece[pieceHead-1]) {
		return false
	}
	total, offset, start := order.Uint32(piece), order.Uint32(piece[4:]), pieceHead+int(piece[pieceHead-1])
	if name := string(piece[pieceHead:start]); offset == 0 {
		*f = File{Name: name}
	} else if int(offset) != len(f.Data) || name != f.Name || offset >= min(total, MaxFile) {
		*f = File{}
		return false
	}
	f.Data = append(f.Data, piece[start:]...)
	return len(f.Data) == int(total)
}
