package recording

import (
	"encoding/json"
	"regexp"
	"strings"
	"time"

	"pdtdesk/internal/fault"
)

const sigmfContainer = "SigMF"

// metadata is the part of a SigMF description that reading needs. Its numbers are all floats,
// because writers put 4.0 for 4.
type metadata struct {
	Global struct {
		Datatype      string  `json:"core:datatype"`
		Rate          float64 `json:"core:sample_rate"`
		Channels      float64 `json:"core:num_channels"`
		Dataset       string  `json:"core:dataset"`
		TrailingBytes float64 `json:"core:trailing_bytes"`
		Simulated     bool    `json:"pdtdesk:simulated"`
	} `json:"global"`
	Captures []struct {
		SampleStart float64 `json:"core:sample_start"`
		HeaderBytes float64 `json:"core:header_bytes"`
		Frequency   float64 `json:"core:frequency"`
		Datetime    string  `json:"core:datetime"`
	} `json:"captures"`

	path string
}

var (
	sigmfDatatype  = regexp.MustCompile(`^([cr])([fiu]\d+)(_le|_be)?$`)
	sigmfEncodings = map[string]encoding{
		"u8": unsigned8, "u16": unsigned16, "u32": unsigned32,
		"i8": signed8, "i16": signed16, "i32": signed32,
		"f32": floating32, "f64": floating64,
	}
)

func parseMetadata(text, path string) (*metadata, error) {
	if strings.TrimSpace(text) == "" {
		return nil, fault.New(ErrEmpty, "%s is empty; open the samples' own file with --format and --rate", path)
	}
	m := &metadata{path: path}
	if err := json.Unmarshal([]byte(text), m); err != nil {
		return nil, fault.New(ErrWrongKind, "%s is not valid SigMF metadata (%v); mend it, or open the samples' own file with --format and --rate", path, err)
	}
	return m, nil
}

// layout places the samples in the run of bytes that holds the dataset.
func (m *metadata) layout(dataset span, o Options) (layout, error) {
	if m.Global.Channels > 1 {
		return layout{}, channelsFault(m.path, int64(min(m.Global.Channels, maxOffset)))
	}
	t, err := m.declaredType()
	if err != nil && o.Format == "" {
		return layout{}, err
	}
	l := layout{container: sigmfContainer, sampleType: overridden(t, o), rate: m.Global.Rate, simulated: m.Global.Simulated}
	if len(m.Captures) > 0 {
		first := m.Captures[0]
		l.centreHz = first.Frequency
		if l.start, err = time.Parse(time.RFC3339, first.Datetime); err != nil {
			l.start = timeIn("2006-01-02T15:04:05", first.Datetime, time.UTC)
		}
	}
	l.spans, err = m.spans(dataset, l.frame.bytes())
	return l, err
}

func (m *metadata) declaredType() (sampleType, error) {
	if m.Global.Datatype == "" {
		return sampleType{}, fault.New(ErrNeedsFormat, "the format of %s is unknown; give --format, one of %s", m.path, formatList())
	}
	parts := sigmfDatatype.FindStringSubmatch(strings.ToLower(m.Global.Datatype))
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
	sane := func(count float64) bool { return count >= 0 && count <= maxOffset }
	var spans []span
	offset, passed := dataset.offset, 0.0
	for _, capture := range m.Captures {
		if capture.HeaderBytes == 0 {
			continue
		}
		size := (capture.SampleStart - m.Captures[0].SampleStart - passed) * float64(frameBytes)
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
