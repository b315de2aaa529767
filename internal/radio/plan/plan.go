// Package plan holds channel plans, the tuning that covers them, and the frequency planner of YJ/T 43.1 7.3.
package plan

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/textfile"
)

// The kinds of fault, for errors.Is.
var (
	// ErrInput means that a plan, a list or a request is malformed, ambiguous or too large.
	ErrInput = errors.New("bad plan or list")
	// ErrImpossible means that the groups asked for do not exist.
	ErrImpossible = errors.New("no such groups")
	// ErrNotFound means that the search ended without the groups, though they may exist.
	ErrNotFound = errors.New("groups not found")
)

const (
	// ChannelWidthHz is the raster of clause 7.2.
	ChannelWidthHz = 12_500
	// DuplexHz is how far an ePDT uplink lies below its downlink (clause 7.2).
	DuplexHz = 10_000_000
	// MaxChannels is the size limit of a plan, and the highest number that a grant can carry.
	MaxChannels = int(numbering.AbsoluteChannel) - 1

	// matchHz lets At take a measured frequency, yet keeps channels 6.25 kHz apart distinct.
	matchHz = 3000
)

// Channel is one that a plan lists.
type Channel struct {
	// Number is 0 where the plan gives none.
	Number     int
	DownlinkHz int64
	Name       string
}

// Plan maps channel numbers to downlink frequencies. It never changes.
type Plan struct {
	name string
	// channels are in order of frequency.
	channels []Channel
	// formula gives the channels that are not listed.
	formula numbering.Plan
}

// EPDT returns the 39 downlinks of YJ/T 43.1 annex A.
func EPDT() *Plan {
	p := &Plan{name: "ePDT", formula: numbering.EPDT}
	for _, number := range numbering.EmergencyChannels() {
		hz, _ := p.formula.Downlink(number)
		p.channels = append(p.channels, Channel{Number: int(number), DownlinkHz: hz})
	}
	return p
}

// Load returns the plan that spec names: "epdt" or "", BASE:STEP[:FIRST[:COUNT]], or a CSV file.
// BASE is the downlink of channel FIRST, which is 1 by default.
func Load(spec string) (*Plan, error) {
	typed := fold(spec)
	if typed == "" || typed == "epdt" {
		return EPDT(), nil
	}
	if isGrid(typed) {
		return parseGrid(spec)
	}
	if slices.Contains([]string{".xlsx", ".xls", ".ods", ".et"}, filepath.Ext(typed)) {
		return nil, fault.New(ErrInput, "%s is a workbook; save its sheet as CSV", spec)
	}
	text, err := textfile.Read(spec)
	if err != nil {
		return nil, err
	}
	return parseTable(filepath.Base(spec), text)
}

// isGrid tells BASE:STEP from a path with a drive letter or a time in it.
func isGrid(typed string) bool {
	base, _, found := strings.Cut(typed, ":")
	_, _, isNumber := splitUnit(strings.TrimSpace(base))
	return found && isNumber && !strings.ContainsAny(typed, `/\`) && !strings.HasSuffix(typed, ".csv")
}

func parseGrid(spec string) (*Plan, error) {
	parts := strings.Split(fold(spec), ":")
	base, ok := parseHz(parts[0], 0, carriers)
	step, stepOK := parseHz(parts[1], 0, steps)
	first, firstOK := 1, true
	if len(parts) > 2 {
		first, firstOK = parseNumber(parts[2])
	}
	count, countOK := min(MaxChannels, MaxChannels+1-first), true
	if len(parts) > 3 {
		count, countOK = parseNumber(parts[3])
	}
	if !ok || !stepOK || !firstOK || !countOK || len(parts) > 4 || count < 1 || first+count-1 > MaxChannels {
		return nil, fault.New(ErrInput, "%q is not BASE:STEP[:FIRST[:COUNT]] with channel numbers up to %d; write it like 460.0125M:12.5k:1:16", spec, MaxChannels)
	}
	p := &Plan{formula: numbering.Plan{BaseHz: base - int64(first)*step, StepHz: step}}
	for i := range count {
		p.channels = append(p.channels, Channel{Number: first + i, DownlinkHz: base + int64(i)*step})
	}
	p.name = Megahertz(base) + " MHz + " + strconv.FormatFloat(float64(step)/1e3, 'f', -1, 64) + " kHz"
	return p, nil
}

// Name returns a short name to show.
func (p *Plan) Name() string { return p.name }

// Channels returns the listed channels, in order of frequency.
func (p *Plan) Channels() []Channel { return slices.Clone(p.channels) }

// Len returns how many channels are listed.
func (p *Plan) Len() int { return len(p.channels) }

// Downlinks returns the distinct listed frequencies, in order.
func (p *Plan) Downlinks() []int64 {
	hz := make([]int64, len(p.channels))
	for i, channel := range p.channels {
		hz[i] = channel.DownlinkHz
	}
	return slices.Compact(hz)
}

// Downlink returns a channel's frequency. A plan with a formula knows channels that it does not list.
func (p *Plan) Downlink(number int) (int64, bool) {
	if number < 1 || number > MaxChannels {
		return 0, false
	}
	if hz, ok := p.formula.Downlink(numbering.Channel(number)); ok && hz > 0 {
		return hz, true
	}
	for _, channel := range p.channels {
		if channel.Number == number {
			return channel.DownlinkHz, true
		}
	}
	return 0, false
}

// At returns the nearest listed channel, if its downlink is within 3 kHz of hz.
func (p *Plan) At(hz int64) (nearest Channel, found bool) {
	from, _ := slices.BinarySearchFunc(p.channels, hz-matchHz, func(c Channel, hz int64) int { return cmp.Compare(c.DownlinkHz, hz) })
	for _, channel := range p.channels[from:] {
		if channel.DownlinkHz > hz+matchHz {
			break
		}
		if !found || distance(channel.DownlinkHz, hz) < distance(nearest.DownlinkHz, hz) {
			nearest, found = channel, true
		}
	}
	return nearest, found
}

// Exactly returns the listed channel whose downlink is hz.
func (p *Plan) Exactly(hz int64) (Channel, bool) {
	if channel, ok := p.At(hz); ok && channel.DownlinkHz == hz {
		return channel, true
	}
	return Channel{}, false
}

func distance(a, b int64) int64 { return max(a-b, b-a) }

func sortedSet(hz []int64) []int64 { return slices.Compact(slices.Sorted(slices.Values(hz))) }
