package recording

import (
	"cmp"
	"regexp"
	"strings"
	"time"
)

const sigmfContainer = "SigMF"

var (
	sigmfDatatype  = regexp.MustCompile(`^([cr])([fiu]\d+)(_le|_be)?$`)
	sigmfEncodings = map[string]encoding{
		"u8": unsigned8, "u16": unsigned16, "u32": unsigned32,
		"i8": signed8, "i16": signed16, "i32": signed32,
		"f32": floating32, "f64": floating64,
	}
)

// layout places the samples in the run of bytes that holds the dataset.
func (m *metadata) layout(dataset span, o Options) (layout, error) {
	if m.Global.Channels > 1 {
		return layout{}, channelsFault(m.path, int64(min(m.Global.Channels, maxOffset)))
	}
	t, err := m.declaredType()
	if err != nil && o.Format == "" {
		return layout{}, err
	}
	l := layout{
		container: sigmfContainer, sampleType: overridden(t, o), simulated: m.Global.Simulated,
		rate: float64(m.Global.Rate), centreHz: float64(m.Global.Frequency),
	}
	if len(m.Captures) > 0 {
		first := m.Captures[0]
		l.centreHz, l.start = cmp.Or(float64(first.Frequency), l.centreHz), time.Time(first.Datetime)
	}
	l.spans, err = m.spans(dataset, l.frame.bytes())
	return l, err
}

func (m *metadata) declaredType() (sampleType, error) {
	datatype := strings.ToLower(strings.TrimSpace(m.Global.Datatype))
	if datatype == "" {
		return sampleType{}, formatFault(m.path)
	}
	// The cs16 of other tools finds its way into metadata too.
	parts := sigmfDatatype.FindStringSubmatch(strings.Replace(datatype, "cs", "ci", 1))
	if parts == nil || sigmfEncodings[parts[2]].width == 0 {
		return sampleType{}, sampleTypeFault(m.path, m.Global.Datatype)
	}
	t := sampleType{parts[1] + parts[2], IQ, frame{sigmfEncodings[parts[2]], 2}}
	if parts[1] == "r" {
		t.kind, t.frame.channels = Audio, 1
	}
	if parts[3] == "_be" {
		t.name, t.frame.bigEndian = t.name+parts[3], true
	}
	return t, nil
}

// spans leaves out the header that may precede each capture, and the trailer.
func (m *metadata) spans(dataset span, frameBytes int) ([]span, error) {
	sane := func(count number) bool { return count >= 0 && count <= maxOffset }
	var spans []span
	offset, passed := dataset.offset, number(0)
	for _, capture := range m.Captures {
		if capture.HeaderBytes == 0 {
			continue
		}
		size := (capture.SampleStart - m.Captures[0].SampleStart - passed) * number(frameBytes)
		if !sane(size) || !sane(capture.HeaderBytes) || offset > maxOffset {
			return nil, damagedFault(m.path, sigmfContainer)
		}
		if size >= 1 {
			spans = append(spans, span{offset, int64(size)})
		}
		offset += int64(size) + int64(capture.HeaderBytes)
		passed = capture.SampleStart - m.Captures[0].SampleStart
	}
	if !sane(m.Global.TrailingBytes) {
		return nil, damagedFault(m.path, sigmfContainer)
	}
	last := span{offset, unknown}
	if dataset.size != unknown {
		last.size = max(0, dataset.offset+dataset.size-int64(m.Global.TrailingBytes)-offset)
	}
	return append(spans, last), nil
}
