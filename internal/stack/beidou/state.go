package beidou

import (
	"strings"
	"time"

	"pdtdesk/internal/stack/pdt/content"
)

// AllBeams stands for every beam in view (table 19).
const AllBeams = 64

// Beam is one that the terminal tracks. Its levels are in dBHz, and nil where they are not told.
// BeiDou-2 gives only Data, as a grade from 0 to 4.
type Beam struct {
	Number      int
	Data, Pilot *float64
}

// Level returns the stronger branch.
func (b Beam) Level() (level float64) {
	for _, branch := range []*float64{b.Data, b.Pilot} {
		if branch != nil {
			level = max(level, *branch)
		}
	}
	return level
}

// Beams is PWI (table 10), or BSI.
type Beams struct {
	Time  Clock
	Beams []Beam
}

func (b *Beams) layout(f *fields) {
	if f.dialect == BD2 {
		b.layoutBD2(f)
		return
	}
	f.clock(&b.Time, toHundredths)
	beam := func(one *Beam) {
		integer(f, &one.Number, 0, AllBeams-1)
		f.measure(&one.Data)
	}
	var older []Beam
	if f.dialect == Module {
		list(f, &older, 0, AllBeams-1, func(one *Beam) {
			beam(one)
			f.measure(&one.Pilot)
		})
	}
	// PWS may have asked for one branch alone.
	oneBranch := false
	if f.dialect == Standard && !f.writing && f.left() > 0 {
		count, _ := numberOf(f.list[f.at])
		oneBranch = f.left()-1 == 2*int(count)
	}
	list(f, &b.Beams, 0, AllBeams-1, func(one *Beam) {
		if beam(one); !oneBranch {
			f.measure(&one.Pilot)
		}
		if f.dialect == Module {
			f.fixed("0")
		}
	})
	b.Beams = append(b.Beams, older...)
	f.skipEmpty()
}

func (b *Beams) layoutBD2(f *fields) {
	const count = 10
	grades := make([]int, count)
	for _, one := range b.Beams {
		if one.Number >= 1 && one.Number <= count {
			grades[one.Number-1] = int(one.Level())
		}
	}
	f.fixed("01", "01")
	b.Beams = nil
	for i := range grades {
		if integer(f, &grades[i], 0, 99); grades[i] > 0 {
			b.Beams = append(b.Beams, Beam{Number: i + 1, Data: new(float64(grades[i]))})
		}
	}
}

// BeamOutput has a terminal tell of its beams: PWS (table 19), or RMO, which can name any sentence.
type BeamOutput struct {
	// Beam is zero to stop, and Branch is 3 for both.
	Beam, Branch int
	Every        time.Duration
	// Sentence is RMO's.
	Sentence string
}

func (o *BeamOutput) layout(f *fields) {
	if f.dialect == Standard {
		integer(f, &o.Beam, 0, AllBeams)
		integer(f, &o.Branch, 1, 3)
		f.seconds(&o.Every, time.Second/10, 1, maxRepeat)
		return
	}
	mode := map[bool]int{false: 1, true: 2}[o.Beam != 0]
	f.field(o.Sentence, func(text string) bool {
		o.Sentence = strings.ToUpper(text)
		return strings.Trim(o.Sentence, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == ""
	})
	integer(f, &mode, 1, 4)
	o.Beam = map[bool]int{true: AllBeams}[mode%2 == 0]
	f.seconds(&o.Every, time.Second, 1, maxRepeat)
}

// CardQuery is ICR or ICA. The standard has none.
type CardQuery struct{}

func (*CardQuery) layout(f *fields) { f.fixed("0", "00") }

// Card is ICP or ICI.
type Card struct {
	// Number is zero where the terminal has none.
	Number, Broadcast Address
	Interval          time.Duration
	// Level is that of its length. No table of them is known.
	Level int
}

func (c *Card) layout(f *fields) {
	if f.address(&c.Number, 0, MaxCard); f.dialect == BD2 {
		f.fixed("00000000")
	}
	if f.address(&c.Broadcast, 0, MaxCard); f.dialect == BD2 {
		f.fixed("6")
	} else {
		f.fixed("0", "3", "0", "N", "2", "N", "1", "0", "0", "3", "1")
	}
	f.seconds(&c.Interval, time.Second, 1, 86400)
	switch integer(f, &c.Level, 0, 9); {
	case !f.writing:
		f.ignoreRest()
	case f.dialect == BD2:
		f.fixed("N", "0")
	default:
		f.fixed("0", "0", "1", "1", "21", "0", "0", "0")
	}
}

// WhoIsThere asks whether a terminal is this project's emulated one. It is a maker's sentence, which others ignore.
type WhoIsThere struct{}

func (*WhoIsThere) layout(*fields) {}

// Emulated answers WhoIsThere.
type Emulated struct{}

func (*Emulated) layout(f *fields) { f.fixed("SIMULATED") }

// Other is a whole sentence with no layout here: a maker's own, or NMEA's that holds no position.
type Other struct{ Fields []string }

func (o *Other) layout(f *fields) {
	if !f.writing {
		o.Fields = make([]string, f.left())
	}
	for i := range o.Fields {
		f.field(o.Fields[i], func(text string) bool {
			o.Fields[i] = text
			return !strings.Contains(text, ",")
		})
	}
}

// Fix is a position of NMEA 0183: GGA, GNS, RMC or GLL. Only the first is written.
type Fix struct {
	// Time is in UTC, and Position is nil where the receiver has none.
	Time     Clock
	Position *content.Position
	// Height is above the ellipsoid, in metres.
	Height *float64

	formatter string
}

func (x *Fix) layout(f *fields) {
	valid := true
	// A mode of E, M or S is estimated, typed or simulated, and N is none.
	mode := func(text, good string) {
		f.field(text, func(text string) bool {
			valid = valid && strings.ContainsAny(text, good)
			return true
		})
	}
	if x.formatter != "GLL" {
		f.clock(&x.Time, toHundredths)
	}
	if x.formatter == "RMC" {
		mode("", "AD")
	}
	switch f.position(&x.Position, false); x.formatter {
	case "RMC":
	case "GLL":
		if f.left() >= 2 {
			f.clock(&x.Time, toHundredths)
			mode("", "AD")
		}
	case "GNS":
		mode("", "ADPRF")
		x.heights(f, false)
	default:
		mode(map[bool]string{true: "1", false: "0"}[x.Position != nil], "12345")
		x.heights(f, true)
	}
	if f.ignoreRest(); !valid {
		x.Position, x.Height = nil, nil
	}
}

// heights adds the geoid's to that above the sea. Only GGA gives each a unit.
func (x *Fix) heights(f *fields, units bool) {
	geoid := new(0.0)
	f.fixed("", "")
	if f.measure(&x.Height); units {
		f.fixed("M")
	}
	if f.measure(&geoid); f.writing {
		f.fixed("M", "", "")
	} else if x.Height != nil && geoid != nil {
		*x.Height += *geoid
	}
}
