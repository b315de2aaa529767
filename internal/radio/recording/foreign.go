package recording

import (
	"bytes"

	"pdtdesk/internal/fault"
)

// signature is the start of a file that is not a recording. Each has at least four fixed bytes,
// because noise would often match a shorter one. A question mark stands for any byte.
type signature struct {
	name, magic   string
	packed, audio bool
}

var signatures = []signature{
	{name: "PNG", magic: "\x89PNG"},
	{name: "JPEG", magic: "\xff\xd8\xff\xe0"},
	{name: "JPEG", magic: "\xff\xd8\xff\xe1"},
	{name: "JPEG", magic: "\xff\xd8\xff\xdb\x00"},
	{name: "JPEG", magic: "\xff\xd8\xff\xee\x00"},
	{name: "JPEG", magic: "\xff\xd8\xff\xe2??ICC"},
	{name: "GIF", magic: "GIF8?a"},
	{name: "BMP", magic: "BM????\x00\x00\x00\x00??\x00\x00?\x00\x00\x00"},
	{name: "TIFF", magic: "II*\x00\x08\x00\x00\x00"},
	{name: "WebP", magic: "RIFF????WEBP"},
	{name: "AVI", magic: "RIFF????AVI "},
	{name: "PDF", magic: "%PDF-"},
	{name: "MS Office", magic: "\xd0\xcf\x11\xe0"},
	{name: "MP3", magic: "ID3\x02\x00", audio: true},
	{name: "MP3", magic: "ID3\x03", audio: true},
	{name: "MP3", magic: "ID3\x04", audio: true},
	{name: "MP4", magic: "\x00\x00??ftyp"},
	{name: "Matroska", magic: "\x1a\x45\xdf\xa3"},
	{name: "Ogg", magic: "OggS", audio: true},
	{name: "FLAC", magic: "fLaC", audio: true},
	{name: "AIFF", magic: "FORM????AIF", audio: true},
	{name: "ELF", magic: "\x7fELF"},
	{name: "EXE", magic: "MZ\x90\x00"},
	{name: "EXE", magic: "MZx\x00\x01\x00"},
	{name: "Mach-O", magic: "\xcf\xfa\xed\xfe?\x00\x00\x01"},
	{name: "SQLite", magic: "SQLite format 3"},
	{name: "pcap", magic: "\xd4\xc3\xb2\xa1"},
	{name: "pcapng", magic: "\n\r\r\n????\x4d\x3c\x2b\x1a"},
	{name: "zip", magic: "PK\x03\x04", packed: true},
	{name: "zip", magic: "PK\x05\x06", packed: true},
	{name: "gzip", magic: "\x1f\x8b\x08\x00", packed: true},
	{name: "gzip", magic: "\x1f\x8b\x08\x08", packed: true},
	{name: "bzip2", magic: "BZh?1AY&SY", packed: true},
	{name: "xz", magic: "\xfd7zXZ\x00", packed: true},
	{name: "zstd", magic: "\x28\xb5\x2f\xfd", packed: true},
	{name: "7z", magic: "7z\xbc\xaf", packed: true},
	{name: "RAR", magic: "Rar!\x1a\x07", packed: true},
}

// refuseForeign says what a file is, if it is plainly not samples.
func refuseForeign(in *input) error {
	found := foreignSignature(in)
	switch {
	case found.packed:
		return fault.New(ErrWrongKind, "%s is compressed (%s), not a recording; unpack it first", in.path, found.name)
	case found.audio:
		return fault.New(ErrWrongKind, "%s is %s audio, which cannot be read; if it is from a discriminator, convert it to WAV", in.path, found.name)
	case found.name != "":
		return fault.New(ErrWrongKind, "%s is not a radio recording: its type is %s", in.path, found.name)
	case isText(in):
		return fault.New(ErrWrongKind, "%s is text, not a radio recording", in.path)
	}
	return nil
}

func foreignSignature(in *input) signature {
	for _, s := range signatures {
		if startsWith(in, s.magic) {
			return s
		}
	}
	if isBareMP3(in) {
		return signature{name: "MP3", audio: true}
	}
	return signature{}
}

// startsWith looks at one byte at a time, so that a stream is not awaited after a mismatch.
func startsWith(in *input, magic string) bool {
	for i := range len(magic) {
		got := in.peek(int64(i), 1)
		if len(got) == 0 || (got[0] != magic[i] && magic[i] != '?') {
			return false
		}
	}
	return true
}

// isBareMP3 follows a chain of layer III frames. One header alone proves nothing: FF FB is
// also the commonplace pair of samples -1, -5.
func isBareMP3(in *input) bool {
	const frames = 5
	if !startsWith(in, "\xff") {
		return false
	}
	var offset int64
	for range frames {
		header := in.arrived(offset, 4)
		size := mp3FrameBytes(header)
		// A steady tone repeats its first bytes at every distance, and a frame does not.
		if size == 0 || bytes.Count(in.arrived(offset, size), header) > 1 {
			return false
		}
		if offset > 0 && (header[1] != in.arrived(1, 1)[0] || (header[2]^in.arrived(2, 1)[0])&0x0C != 0) {
			return false
		}
		offset += int64(size)
	}
	return true
}

func mp3FrameBytes(header []byte) int {
	if len(header) < 4 || header[0] != 0xFF || header[1]&0xF6 != 0xF2 || header[2]&0x0C == 0x0C {
		return 0
	}
	kilobits := [16]int{0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320}
	if header[1]&0x08 == 0 {
		// MPEG-2 halves both the rate and the samples in a frame, which cancel out.
		kilobits = [16]int{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160}
	}
	size := 144000 * kilobits[header[2]>>4] / [3]int{44100, 48000, 32000}[header[2]>>2&3]
	if size == 0 {
		return 0
	}
	return size + int(header[2]>>1&1)
}
