package recording

import (
	"cmp"
	"io"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"pdtdesk/internal/fault"
)

const (
	minIQRate, maxIQRate       = 12e3, 10e6
	minAudioRate, maxAudioRate = 8e3, 384e3
	maxCentreHz                = 100e9
)

// layout is what a header says. A zero field is one that it does not give.
type layout struct {
	container string
	sampleType
	// channel is the one that holds the audio.
	channel        int
	rate, centreHz float64
	start          time.Time
	simulated      bool
	spans          []span
	continues      func() bool
}

// Open opens a recording. A FIFO or a device is read as a stream.
func Open(path string, o Options) (*Recording, error) {
	o, err := o.normalised(path)
	if err != nil {
		return nil, err
	}
	path = completeSigMFName(path)
	if ext := extension(path); ext == sigmfMeta || ext == sigmfData {
		return openSigMFPair(path, o)
	}
	return openFile(path, o, identify)
}

// OpenStream opens standard input or the like. It waits for enough of the start to tell what
// the stream is; after that, each read returns what has arrived.
func OpenStream(r io.Reader, name string, o Options) (*Recording, error) {
	o, err := o.normalised(name)
	if err != nil {
		return nil, err
	}
	return open(streamInput(r, name), o, identify)
}

// parser finds the layout of an input that is not empty.
type parser func(in *input, o Options) (layout, error)

func openFile(path string, o Options, parse parser) (*Recording, error) {
	in, err := openInput(path)
	if err != nil {
		return nil, err
	}
	r, err := open(in, o, parse)
	if err != nil {
		_ = in.close()
	}
	return r, err
}

func open(in *input, o Options, parse parser) (*Recording, error) {
	if len(in.peek(0, 1)) == 0 {
		return nil, cmp.Or(in.failure(), emptyFault(in.path))
	}
	l, err := parse(in, o)
	if err != nil {
		// A failed read looks like a cut header to a parser; the failure is the real cause.
		return nil, cmp.Or(in.failure(), err)
	}
	return assemble(in, l, o)
}

// identify trusts content before names, since files are renamed freely.
func identify(in *input, o Options) (layout, error) {
	ext := extension(in.path)
	switch {
	case isWAV(in):
		return parseWAV(in, o)
	case isSDRIQ(in, o):
		return parseSDRIQ(in, o)
	case isTar(in, o):
		return parseSigMFArchive(in, o)
	}
	if err := refuseForeign(in); err != nil {
		return layout{}, err
	}
	format := cmp.Or(o.Format, formatFromName(in.path))
	if o.Format == "" && holdsBursts(in, format == "") {
		format = formatBursts
	}
	t, known := rawType(format)
	switch {
	case known:
		return layout{sampleType: t, spans: []span{{0, unknown}}}, nil
	case ext == ".sdriq":
		return parseSDRIQ(in, o)
	case ext == ".wav" || ext == sigmfArchive:
		return layout{}, fault.New(ErrWrongKind, "%s lacks the header of a %s file; if it holds raw samples, use --format and --rate", in.path, ext)
	case o.Rate == 0 && parseName(in.path).rate == 0:
		return layout{}, fault.New(ErrNeedsFormat, "the format and sample rate of %s are unknown; give --rate, and --format, one of %s", in.path, formatList())
	}
	return layout{}, formatFault(in.path)
}

// overridden applies --format to the type that a header gives. A file that already is audio
// keeps its own encoding, since "disc" is the only name for audio of any width.
func overridden(t sampleType, o Options) sampleType {
	given, known := rawType(o.Format)
	if !known || (given.kind == Audio && t.kind == Audio) {
		return t
	}
	return given
}

func assemble(in *input, l layout, o Options) (*Recording, error) {
	r := &Recording{
		info:    describe(in, l, o),
		path:    in.path,
		frame:   l.frame,
		channel: l.channel,
		payload: payload{in: in, spans: l.spans, continues: l.continues},
	}
	first := l.spans[0]
	if in.seekable() {
		r.info.Length = r.payload.fit() / int64(l.frame.bytes())
	}
	if first.size == 0 || len(in.peek(first.offset, 1)) == 0 {
		return nil, cmp.Or(in.failure(), emptyFault(in.path))
	}
	if err := checkLimits(in.path, r.info); err != nil {
		return nil, err
	}
	block := in.arrived(first.offset, sniffBytes)
	if first.size != unknown {
		block = block[:min(int64(len(block)), first.size)]
	}
	if l.frame.float && l.frame.plainlyNotFloats(block) {
		return nil, fault.New(ErrSamples, "%s does not hold float samples; give its real format with --format, one of %s", in.path, formatList())
	}
	r.raw = make([]byte, blockBytes)
	if l.kind == Audio {
		r.values = make([]float32, blockBytes/l.frame.width)
	}
	return r, nil
}

// describe takes each fact from the options, then the header, then the name.
func describe(in *input, l layout, o Options) Info {
	named := parseName(in.path)
	info := Info{
		Name:      filepath.Base(in.path),
		Kind:      l.kind,
		Format:    strings.TrimSpace(l.container + " " + l.name),
		Rate:      cmp.Or(o.Rate, l.rate, named.rate),
		CentreHz:  cmp.Or(o.CentreHz, l.centreHz, named.centreHz),
		Start:     cmp.Or(l.start, named.start),
		Length:    unknown,
		Seekable:  in.seekable(),
		Simulated: l.simulated,
	}
	switch {
	case l.kind == Bursts:
		info.Rate = burstRate
	case l.kind == Audio && extension(in.path) == ".dis":
		info.Rate = cmp.Or(info.Rate, disRate)
	}
	return info
}

// within is false for NaN.
func within(value, low, high float64) bool { return value >= low && value <= high }

// plain writes a rate or a frequency without an exponent, unless it is absurd.
func plain(value float64) string { return strconv.FormatFloat(value, 'g', 15, 64) }

func checkLimits(path string, info Info) error {
	switch {
	case info.Rate == 0 && info.Format == "cu8":
		return fault.New(ErrNeedsRate, "the sample rate of %s is unknown; give it with --rate (rtl_sdr uses 2.048M unless told otherwise)", path)
	case info.Rate == 0:
		return fault.New(ErrNeedsRate, "the sample rate of %s is unknown; give it with --rate", path)
	case info.Kind == IQ && !within(info.Rate, minIQRate, maxIQRate):
		return fault.New(ErrLimit, "%s has a sample rate of %s S/s, outside the limits for IQ of 12 kS/s to 10 MS/s; if that is wrong, use --rate", path, plain(info.Rate))
	case info.Kind == Audio && !within(info.Rate, minAudioRate, maxAudioRate):
		return fault.New(ErrLimit, "%s has a sample rate of %s Hz, outside the limits for audio of 8 to 384 kHz; if that is wrong, use --rate", path, plain(info.Rate))
	case !within(info.CentreHz, 0, maxCentreHz):
		return fault.New(ErrLimit, "%s has a centre frequency of %s Hz, outside the limits of 0 to 100 GHz; if that is wrong, use --center", path, plain(info.CentreHz))
	}
	return nil
}
