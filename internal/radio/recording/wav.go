package recording

import (
	"encoding/binary"
	"fmt"
	"math"
	"regexp"
	"time"
)

const (
	riffHeaderBytes  = 12
	chunkHeaderBytes = 8
	// chunkPrefixBytes covers every field that is read from a chunk, whatever size it claims.
	chunkPrefixBytes = 40
	maxChunks        = 4096
	maxWAVChannels   = 64
	// Above maxSoundCardRate, a stereo file is IQ unless its name or the options say otherwise.
	maxSoundCardRate = 96000

	wavInteger    = 1
	wavFloat      = 3
	wavExtensible = 0xFFFE
)

type wavCoding struct{ tag, bits uint16 }

var wavTypes = map[wavCoding]sampleType{
	{wavInteger, 8}:  {name: "u8", frame: frame{encoding: unsigned8WAV}},
	{wavInteger, 16}: {name: "s16", frame: frame{encoding: signed16}},
	{wavInteger, 24}: {name: "s24", frame: frame{encoding: signed24}},
	{wavInteger, 32}: {name: "s32", frame: frame{encoding: signed32}},
	{wavFloat, 32}:   {name: "f32", frame: frame{encoding: floating32}},
	{wavFloat, 64}:   {name: "f64", frame: frame{encoding: floating64}},
}

func isWAV(in *input) bool {
	for _, magic := range []string{"RIFF", "RF64", "BW64"} {
		if startsWith(in, magic) {
			return startsWith(in, magic+"????WAVE") || len(in.peek(0, riffHeaderBytes)) < riffHeaderBytes
		}
	}
	return false
}

// wavParser gathers what the chunks say, in whatever order they come.
type wavParser struct {
	layout
	in     *input
	format []byte
	// longSize is the data length from an RF64's ds64 chunk.
	longSize uint64
}

func parseWAV(in *input, o Options) (layout, error) {
	w := wavParser{in: in, layout: layout{container: "WAV"}}
	if err := w.walk(); err != nil {
		return layout{}, err
	}
	const minFormatBytes = 16
	if len(w.format) < minFormatBytes || w.spans == nil {
		return layout{}, damagedFault(in.path, w.container)
	}
	w.rate = float64(binary.LittleEndian.Uint32(w.format[4:]))
	t, err := w.declaredType(o)
	if err != nil && (o.Format == "" || o.Format == formatDisc) {
		return layout{}, err
	}
	w.sampleType = overridden(t, o)
	if w.frame.channels == 2 && (w.kind == Audio || o.Format == "" && w.rate <= maxSoundCardRate) {
		power := measureStereo(in, w.spans[0], w.frame)
		if w.kind == Audio || power.isOneSignal(w.frame.encoding) {
			w.kind, w.channel = Audio, power.audibleChannel()
		}
	}
	return w.layout, nil
}

func (w *wavParser) walk() error {
	offset := int64(riffHeaderBytes)
	for range maxChunks {
		header := w.in.peek(offset, chunkHeaderBytes)
		if len(header) < chunkHeaderBytes {
			if w.spans == nil {
				return cutHeaderFault(w.in.path)
			}
			return nil
		}
		id, size := string(header[:4]), int64(binary.LittleEndian.Uint32(header[4:]))
		offset += chunkHeaderBytes
		if id == "data" && w.spans == nil {
			size = w.dataSize(offset, size)
			w.spans = []span{{offset, size}}
			if size == unknown || !w.in.seekable() {
				return nil
			}
		} else {
			w.readChunk(id, w.in.peek(offset, int(min(size, chunkPrefixBytes))))
		}
		offset += size
		// A chunk of odd length should be padded, which some writers forget.
		if size%2 == 1 && !neededID.Match(w.in.peek(offset, 4)) {
			offset++
		}
	}
	return nil
}

func (w *wavParser) readChunk(id string, body []byte) {
	switch {
	case id == "fmt ":
		w.format = body
	case id == "ds64" && len(body) >= 16:
		w.longSize = binary.LittleEndian.Uint64(body[8:])
	case id == "auxi" && len(body) >= 36:
		w.readAuxi(body)
	}
}

// readAuxi reads two Windows SYSTEMTIMEs and then the centre.
func (w *wavParser) readAuxi(body []byte) {
	field := func(i int) int { return int(binary.LittleEndian.Uint16(body[2*i:])) }
	switch year := field(0); {
	case year >= 1970 && year < 2200:
		w.start = time.Date(year, time.Month(field(1)), field(3), field(4), field(5), field(6), field(7)*1e6, time.UTC)
	case year > 1:
		// Some recorders put XML in a chunk of the same name.
		return
	}
	// The field has 32 bits, so above 4.29 GHz only the name can be right.
	if parseName(w.in.path).centreHz <= math.MaxUint32 {
		w.centreHz = float64(binary.LittleEndian.Uint32(body[32:]))
	}
}

// dataSize returns the length to believe. A recorder that is killed or writes to a pipe leaves
// a placeholder or a stale length, and past 4 GiB the field wraps.
func (w *wavParser) dataSize(offset, declared int64) int64 {
	const wrap = 1 << 32
	switch {
	case declared == math.MaxUint32 && w.longSize > 0 && w.longSize < maxOffset:
		declared = int64(w.longSize)
	case declared >= wrap-64, declared >= 0x7FFF0000 && declared <= 0x80000000:
		return unknown
	case w.in.size-offset > declared:
		declared += (w.in.size - offset - declared) / wrap * wrap
	}
	end := offset + declared
	samplesFollow := func() bool {
		// Under a chunk header's worth of bytes is padding.
		next := w.in.peek(end+declared%2, chunkHeaderBytes)
		return len(next) == chunkHeaderBytes && !w.isTrailer(next, end)
	}
	switch {
	case declared == 0 && !w.in.seekable():
		return unknown
	case !w.in.seekable():
		w.continues = samplesFollow
	case declared == 0 && w.in.size-offset < chunkHeaderBytes, samplesFollow():
		return unknown
	}
	return declared
}

var (
	chunkID  = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_ ]{3}$`)
	neededID = regexp.MustCompile(`^(fmt |data|auxi)`)
	tagID    = regexp.MustCompile(`^(LIST|TAG|ID3|id3 )`)
)

// isTrailer tells a chunk or a tag after the data from more samples.
func (w *wavParser) isTrailer(header []byte, offset int64) bool {
	room := int64(maxLookahead)
	if w.in.seekable() {
		room = w.in.size - offset
	}
	return tagID.Match(header[:4]) || (chunkID.Match(header[:4]) && int64(binary.LittleEndian.Uint32(header[4:])) <= room)
}

func (w *wavParser) declaredType(o Options) (sampleType, error) {
	field := func(offset int) uint16 { return binary.LittleEndian.Uint16(w.format[offset:]) }
	// Samples of 12 or 20 bits sit at the top of whole bytes.
	coding := wavCoding{tag: field(0), bits: (field(14) + 7) &^ 7}
	if coding.tag == wavExtensible && len(w.format) >= 26 {
		coding.tag = field(24)
	}
	t, known := wavTypes[coding]
	if coding == (wavCoding{wavInteger, 24}) && field(12) == 4*field(2) {
		// ALSA's recorder keeps 24 bits at the bottom of four bytes.
		t.frame.encoding = signed24In32
	}
	t.frame.channels = int(field(2))
	switch channels := t.frame.channels; {
	case !known:
		return t, sampleTypeFault(w.in.path, fmt.Sprintf("WAV 0x%04X/%d", coding.tag, field(14)))
	case channels == 0 || channels > maxWAVChannels:
		return t, damagedFault(w.in.path, w.container)
	case channels == 1, o.Format == formatDisc, parseName(w.in.path).audio:
		t.kind = Audio
	case channels > 2:
		return t, channelsFault(w.in.path, int64(channels))
	}
	return t, nil
}
