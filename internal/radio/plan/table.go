package plan

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"pdtdesk/internal/delimited"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/numbering"
)

// table is the channel rows of a CSV file.
type table struct {
	name    string
	columns []column
	rows    []row
	// firstLine is that of the header, or else of the first channel.
	firstLine int
}

var onlyUnits = regexp.MustCompile(`(?i)^([-–—/()\[\] ]|[kmg]?hz|兆赫)+$`)

func parseTable(name, text string) (*Plan, error) {
	var firstErr error
	for _, delimiter := range delimited.Delimiters(text) {
		channels, err := readChannels(name, text, delimiter)
		if err == nil {
			return &Plan{name: name, channels: channels}, nil
		}
		firstErr = cmp.Or(firstErr, err)
	}
	return nil, firstErr
}

func readChannels(name, text string, delimiter rune) ([]Channel, error) {
	rows, err := readRows(name, text, delimiter)
	if err != nil {
		return nil, err
	}
	t := table{name: name}
	if header, columns := findHeader(rows); header >= 0 {
		t.firstLine, t.columns = rows[header].Line, columns
		t.rows = slices.DeleteFunc(slices.Clone(rows[header:]), func(r row) bool { return slices.Equal(r.Cells, rows[header].Cells) })
		// A row of units may follow the header. They are told by the numbers' sizes.
		if len(t.rows) > 0 && onlyUnits.MatchString(fold(strings.Join(t.rows[0].Cells, ""))) {
			t.rows = t.rows[1:]
		}
		for _, r := range t.rows {
			// A decimal comma that was not quoted would otherwise leave whole megahertz.
			if len(r.Cells) > len(columns) {
				return nil, fault.New(ErrInput, "%s, line %d has more cells than the header; put quotation marks round a cell that holds the separator", name, r.Line)
			}
		}
	} else if first := slices.IndexFunc(rows, func(r row) bool { return !isTitle(r) }); first >= 0 {
		t.firstLine, t.columns, t.rows = rows[first].Line, guessColumns(rows[first:]), rows[first:]
	}
	if len(t.rows) == 0 {
		return nil, fault.New(ErrInput, "%s lists no channels; give each a line with its number and its downlink frequency", name)
	}
	return t.channels()
}

func (t *table) channels() ([]Channel, error) {
	downlinks, err := t.downlinks()
	if err != nil {
		return nil, err
	}
	numberColumns, labelColumns := withRole(t.columns, number, looseNumber), withRole(t.columns, label, looseLabel)
	if len(numberColumns) > 1 {
		return nil, t.unclearFault()
	}
	var channels []Channel
	known := map[Channel]int64{}
	for i, r := range t.rows {
		channel := Channel{DownlinkHz: downlinks[i]}
		if len(numberColumns) == 0 {
			channel.Number = epdtNumber(channel.DownlinkHz)
		} else if cell := r.Cell(numberColumns[0]); cell != "" {
			var ok bool
			if channel.Number, ok = parseNumber(cell); !ok {
				return nil, fault.New(ErrInput, "%s, line %d: %.40q is not a channel number from 1 to %d", t.name, r.Line, cell, MaxChannels)
			}
		}
		// A channel is known by its number, or lacking one by its frequency.
		identity := channel
		if channel.Number != 0 {
			identity.DownlinkHz = 0
		}
		if earlier, repeated := known[identity]; repeated && earlier != channel.DownlinkHz {
			return nil, fault.New(ErrInput, "%s, line %d: channel %d is already at %s MHz", t.name, r.Line, channel.Number, Megahertz(earlier))
		} else if repeated {
			continue
		}
		known[identity] = channel.DownlinkHz
		if len(labelColumns) > 0 {
			channel.Name = r.Cell(labelColumns[0])
		}
		channels = append(channels, channel)
	}
	if len(channels) > MaxChannels {
		return nil, tooManyFault(t.name)
	}
	slices.SortFunc(channels, func(a, b Channel) int { return cmp.Or(cmp.Compare(a.DownlinkHz, b.DownlinkHz), a.Number-b.Number) })
	return channels, nil
}

// downlinks returns each row's. Of two frequencies with no direction, clause 7.2 tells only a pair 10 MHz apart.
func (t *table) downlinks() ([]int64, error) {
	columns := withRole(t.columns, downlink, eitherLink)
	if len(columns) == 0 || len(columns) > 2 {
		return nil, t.unclearFault()
	}
	downlinks := make([]int64, len(t.rows))
	for i, r := range t.rows {
		for _, c := range columns {
			hz, err := t.frequency(r, c)
			if err != nil {
				return nil, err
			}
			if other := downlinks[i]; other != 0 && other != hz && distance(other, hz) != DuplexHz {
				return nil, t.unclearFault()
			}
			downlinks[i] = max(downlinks[i], hz)
		}
	}
	return downlinks, nil
}

func (t *table) frequency(r row, column int) (int64, error) {
	cell := r.Cell(column)
	if hz, ok := parseDownlink(cell, t.columns[column].unit); ok {
		return hz, nil
	}
	if roundedByASpreadsheet.MatchString(fold(cell)) {
		return 0, fault.New(ErrInput, "%s, line %d: a spreadsheet may have rounded %s; write the frequencies in MHz", t.name, r.Line, cell)
	}
	return 0, fault.New(ErrInput, "%s, line %d: %.40q is not a frequency from 24 MHz to 6 GHz in the column's unit", t.name, r.Line, cell)
}

func (t *table) unclearFault() error {
	return fault.New(ErrInput, "%s, line %d: it is unclear which columns hold the channel number and the downlink; head one \"channel\" and one \"downlink\"", t.name, t.firstLine)
}

// parseDownlink takes annex A's 372.0875/382.0875 too.
func parseDownlink(cell string, unit float64) (int64, bool) {
	first, second, isPair := strings.Cut(fold(cell), "/")
	hz, ok := parseHz(first, unit, carriers)
	if !isPair {
		return hz, ok
	}
	other, otherOK := parseHz(second, unit, carriers)
	return max(hz, other), ok && otherOK && distance(hz, other) == DuplexHz
}

// epdtNumber returns the number that clause 7.2 gives a downlink in its band, or 0.
func epdtNumber(hz int64) int {
	const lowest, highest = 380e6, 390e6
	offset := hz - numbering.EPDT.BaseHz
	if hz < lowest || hz > highest || offset%numbering.EPDT.StepHz != 0 {
		return 0
	}
	return int(offset / numbering.EPDT.StepHz)
}
