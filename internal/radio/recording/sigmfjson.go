package recording

import (
	"encoding/json"
	"errors"
	"math"
	"strings"
	"time"

	"pdtdesk/internal/fault"
)

// metadata is the part of a SigMF description that reading needs.
type metadata struct {
	Global struct {
		Datatype string `json:"core:datatype"`
		Rate     number `json:"core:sample_rate"`
		// Frequency belongs to a capture, but some writers put it here.
		Frequency     number `json:"core:frequency"`
		Channels      number `json:"core:num_channels"`
		Dataset       string `json:"core:dataset"`
		TrailingBytes number `json:"core:trailing_bytes"`
		Simulated     bool   `json:"pdtdesk:simulated"`
	} `json:"global"`
	Captures []struct {
		SampleStart number   `json:"core:sample_start"`
		HeaderBytes number   `json:"core:header_bytes"`
		Frequency   number   `json:"core:frequency"`
		Datetime    datetime `json:"core:datetime"`
	} `json:"captures"`

	path string
}

// number takes 4.0 and "4" for 4, as writers have both. It is NaN where it is neither, because
// not every Go names the field of an error from here.
type number float64

func (n *number) UnmarshalJSON(value []byte) error {
	var text string
	var err error
	if json.Unmarshal(value, &text) != nil {
		err = json.Unmarshal(value, (*float64)(n))
	} else if strings.TrimSpace(text) != "" {
		*(*float64)(n), err = ParseHz(text)
	}
	if err != nil {
		*n = number(math.NaN())
	}
	return nil
}

// unreadable names a field that holds no number, if there is one.
func (m *metadata) unreadable() (name string) {
	check := func(field string, n number) {
		if math.IsNaN(float64(n)) {
			name = field
		}
	}
	for _, c := range m.Captures {
		check("core:sample_start", c.SampleStart)
		check("core:header_bytes", c.HeaderBytes)
		check("core:frequency", c.Frequency)
	}
	check("core:trailing_bytes", m.Global.TrailingBytes)
	check("core:num_channels", m.Global.Channels)
	check("core:frequency", m.Global.Frequency)
	check("core:sample_rate", m.Global.Rate)
	return name
}

// datetime is zero where it cannot be read, which is no reason to refuse the samples.
type datetime time.Time

func (d *datetime) UnmarshalJSON(value []byte) error {
	text := strings.Replace(strings.ToUpper(strings.Trim(string(value), `" `)), " ", "T", 1)
	for _, zone := range []string{"Z07:00", "Z0700", ""} {
		if t := timeIn("2006-01-02T15:04:05"+zone, text, time.UTC); !t.IsZero() {
			*d = datetime(t)
		}
	}
	return nil
}

func parseMetadata(text, path string) (*metadata, error) {
	if strings.TrimSpace(text) == "" {
		return nil, fault.New(ErrEmpty, "%s is empty; open the samples' own file with --format and --rate", path)
	}
	m := &metadata{path: path}
	err := json.Unmarshal([]byte(text), m)
	field := m.unreadable()
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		field = wrong.Field
	}
	if field != "" {
		return nil, fault.New(ErrWrongKind, "%s has a value for %s that SigMF does not allow; mend it, or open the samples' own file with --format and --rate",
			path, field)
	} else if err == nil {
		return m, nil
	}
	line := 1
	if broken, ok := errors.AsType[*json.SyntaxError](err); ok {
		line += strings.Count(text[:max(0, broken.Offset-1)], "\n")
	}
	return nil, fault.New(ErrWrongKind, "%s is not valid SigMF metadata: its JSON is wrong or cut short at line %d; mend it, or open the samples' own file with --format and --rate",
		path, line)
}
