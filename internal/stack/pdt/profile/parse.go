package profile

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/numbering"
)

// ErrProfile means that a profile's text is wrong.
var ErrProfile = errors.New("bad profile")

const (
	removed       = -1
	anyFeatureSet = -1
	// sharedOpcode is the one PDU that may have another's opcode.
	sharedOpcode = "BS_DWN_ACT"
)

// table is one section of a profile's text.
type table map[string]int64

type document struct {
	Name          string             `toml:"name"`
	Base          string             `toml:"base"`
	EPDTNumbers   *bool              `toml:"epdt_numbers"`
	Sync          table              `toml:"sync"`
	Masks         table              `toml:"masks"`
	Opcodes       table              `toml:"opcodes"`
	Gateways      table              `toml:"gateways"`
	AllCalls      table              `toml:"all_calls"`
	HeaderFormats table              `toml:"header_formats"`
	TextFormats   table              `toml:"text_formats"`
	Channels      table              `toml:"channels"`
	FeatureSets   map[string][]int64 `toml:"feature_sets"`
}

// file is a whole profile's text. Only a user's has Numbers, so they are not inherited.
type file struct {
	document
	Numbers table `toml:"numbers"`
}

// section ties a table to its rules.
type section struct {
	name  string
	table *table
	width int
	fold  func(string) string
	// open sections take names of the user's own.
	open bool
	// codes is nil where every entry is needed and numbers may repeat.
	codes *Codes
}

func (p *Profile) sections(d *document) []section {
	return []section{
		{"sync", &d.Sync, 48, strings.ToLower, false, nil},
		{"masks", &d.Masks, 24, strings.ToLower, false, nil},
		{"channels", &d.Channels, 33, strings.ToLower, false, nil},
		{"opcodes", &d.Opcodes, 6, strings.ToUpper, false, &p.Opcodes},
		{"header_formats", &d.HeaderFormats, 4, strings.ToLower, false, &p.HeaderFormats},
		{"text_formats", &d.TextFormats, 4, strings.ToLower, false, &p.TextFormats},
		{"gateways", &d.Gateways, 24, strings.ToUpper, true, &p.Gateways},
		{"all_calls", &d.AllCalls, 24, strings.ToUpper, true, &p.AllCalls},
	}
}

// Parse reads a user's profile: the TOML of a built-in one, cut down to what differs from its base.
func Parse(text string) (*Profile, error) {
	changes, err := decode(text)
	if err != nil {
		return nil, err
	}
	base := Named(strings.ToLower(cmp.Or(changes.Base, "pdt")))
	if base == nil {
		return nil, fault.New(ErrProfile, "base is %q; write \"pdt\" or \"dmr\"", changes.Base)
	}
	var p Profile
	known := p.sections(&PDT().source)
	for i, s := range p.sections(&changes.document) {
		seen := map[string]bool{}
		for _, key := range slices.Sorted(maps.Keys(*s.table)) {
			if _, ok := (*known[i].table)[s.fold(key)]; !ok && !s.open {
				return nil, fault.New(ErrProfile, "[%s] has no entry named %s", s.name, key)
			}
			if seen[s.fold(key)] {
				return nil, fault.New(ErrProfile, "[%s] sets %s twice", s.name, key)
			}
			seen[s.fold(key)] = true
		}
	}
	if err := checkFeatureSets(changes.FeatureSets); err != nil {
		return nil, err
	}
	changes.Name = cmp.Or(changes.Name, "custom")
	return overlay(base.source, changes)
}

func checkFeatureSets(sets map[string][]int64) error {
	const section = "feature_sets"
	for _, key := range slices.Sorted(maps.Keys(sets)) {
		if _, ok := PDT().source.Opcodes[strings.ToUpper(key)]; !ok {
			return fault.New(ErrProfile, "[%s] has no entry named %s", section, key)
		}
		for _, set := range sets[key] {
			if err := fits(section, key, set, 8); err != nil && set != anyFeatureSet {
				return err
			}
		}
	}
	return nil
}

func decode(text string) (file, error) {
	var d file
	meta, err := toml.Decode(text, &d)
	if err != nil {
		return d, fault.New(ErrProfile, "it is not a TOML profile: %s", strings.TrimPrefix(err.Error(), "toml: "))
	}
	if unknown := meta.Undecoded(); len(unknown) > 0 {
		return d, fault.New(ErrProfile, "a profile has no setting named %s", unknown[0].String())
	}
	if len(meta.Keys()) == 0 {
		return d, fault.New(ErrProfile, "it sets nothing")
	}
	return d, nil
}

func mustOverlay(base document, text string) *Profile {
	changes, err := decode(text)
	if err != nil {
		panic(err)
	}
	p, err := overlay(base, changes)
	if err != nil {
		panic(err)
	}
	return p
}

func merged[M ~map[string]V, V any](base, changes M, fold func(string) string) M {
	all := M{}
	maps.Copy(all, base)
	for key, value := range changes {
		all[fold(key)] = value
	}
	return all
}

func overlay(base document, changes file) (*Profile, error) {
	p := &Profile{Name: changes.Name, source: base}
	d := &p.source
	d.EPDTNumbers = cmp.Or(changes.EPDTNumbers, d.EPDTNumbers)
	d.FeatureSets = merged(d.FeatureSets, changes.FeatureSets, strings.ToUpper)
	changed := p.sections(&changes.document)
	for i, s := range p.sections(d) {
		*s.table = merged(*s.table, *changed[i].table, s.fold)
		if err := s.index(); err != nil {
			return nil, err
		}
	}
	p.EPDTNumbers, p.featureSets = *d.EPDTNumbers, d.FeatureSets
	p.Plan = numbering.Plan{BaseHz: d.Channels["base_hz"], StepHz: d.Channels["step_hz"]}
	for origin, name := range [burst.Origins]string{"base", "mobile", "direct1", "direct2"} {
		p.Syncs.Voice[origin], p.Syncs.Data[origin] = uint64(d.Sync[name+"_voice"]), uint64(d.Sync[name+"_data"])
	}
	p.Syncs.Reverse, p.Masks.Reverse = uint64(d.Sync["reverse"]), uint32(d.Masks["reverse"])
	if err := cmp.Or(p.setMasks(), checkSyncs(d.Sync), p.setNumbers(changes.Numbers)); err != nil {
		return nil, err
	}
	return p, nil
}

// checkSyncs refuses two syncs that are the same, since only one of them could ever be found.
func checkSyncs(syncs table) error {
	names := map[int64]string{}
	for _, name := range slices.Sorted(maps.Keys(syncs)) {
		if other, taken := names[syncs[name]]; taken {
			return fault.New(ErrProfile, "[sync] gives the same word to %s and %s", other, name)
		}
		names[syncs[name]] = name
	}
	return nil
}

func (s section) index() error {
	codes := Codes{map[string]uint32{}, map[uint32]string{}}
	for _, name := range slices.Sorted(maps.Keys(*s.table)) {
		value := (*s.table)[name]
		if value == removed && s.codes != nil {
			continue
		}
		if err := fits(s.name, name, value, s.width); err != nil {
			return err
		}
		codes.byName[name] = uint32(value)
		if s.codes == nil || name == sharedOpcode {
			continue
		}
		if other, taken := codes.byCode[uint32(value)]; taken {
			return fault.New(ErrProfile, "[%s] gives %#x to both %s and %s; set one to -1", s.name, value, other, name)
		}
		codes.byCode[uint32(value)] = name
	}
	if s.codes != nil {
		*s.codes = codes
	}
	return nil
}

func fits(section, name string, value int64, width int) error {
	if value>>width != 0 {
		return fault.New(ErrProfile, "[%s] %s is %#x, which does not fit %d bits", section, name, value, width)
	}
	return nil
}

func (p *Profile) setMasks() error {
	for _, m := range []struct {
		name     string
		dataType burst.DataType
		width    int
	}{
		{"privacy_header", burst.PrivacyHeader, 16},
		{"voice_header", burst.VoiceHeader, 24},
		{"terminator", burst.Terminator, 24},
		{"csbk", burst.CSBK, 16},
		{"mbc_header", burst.MBCHeader, 16},
		{"data_header", burst.DataHeader, 16},
		{"single_block_data", burst.SingleBlockData, 16},
		{"rate_1_2", burst.RateHalf, 9},
		{"rate_3_4", burst.RateThreeQuarters, 9},
		{"rate_1", burst.RateOne, 9},
	} {
		if err := fits("masks", m.name, p.source.Masks[m.name], m.width); err != nil {
			return err
		}
		p.Masks.ByType[m.dataType] = uint32(p.source.Masks[m.name])
	}
	return fits("masks", "reverse", int64(p.Masks.Reverse), 7)
}
