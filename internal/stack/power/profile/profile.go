// Package profile holds what the power standard's text lacks, so that a user can replace it.
package profile

import (
	_ "embed"
	"encoding/hex"
	"errors"

	"github.com/BurntSushi/toml"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/power/burst"
)

// ErrProfile is the kind of every fault.
var ErrProfile = errors.New("bad profile")

//go:embed default.toml
var builtIn string

// Profile is the known sequences and the channel numbers.
type Profile struct {
	Sync           map[burst.Width]bits.Unpacked
	Training       bits.Unpacked
	BaseHz, StepHz int64
}

// Default returns the stand-ins.
func Default() *Profile {
	p, err := Parse("")
	if err != nil {
		panic(err) // the built-in file is tested
	}
	return p
}

// Parse lays a user's TOML over the stand-ins.
func Parse(text string) (*Profile, error) {
	var file struct {
		Sync25   string `toml:"sync_25"`
		Sync50   string `toml:"sync_50"`
		Sync100  string `toml:"sync_100"`
		Training string `toml:"training_25"`
		BaseHz   int64  `toml:"base_hz"`
		StepHz   int64  `toml:"step_hz"`
	}
	for _, layer := range []string{builtIn, text} {
		meta, err := toml.Decode(layer, &file)
		if err != nil {
			return nil, fault.New(ErrProfile, "the profile is not valid TOML: %v", err)
		}
		if unknown := meta.Undecoded(); len(unknown) > 0 {
			return nil, fault.New(ErrProfile, "a power profile has no key %s", unknown[0].String())
		}
	}
	if file.BaseHz < 1e6 || file.BaseHz > 1e9 || file.StepHz < 1 || file.StepHz > 1e6 {
		return nil, fault.New(ErrProfile, "base_hz must be from 1 MHz to 1 GHz, and step_hz from 1 Hz to 1 MHz")
	}
	var err error
	sequence := func(key, digits string, length int) bits.Unpacked {
		packed, bad := hex.DecodeString(digits)
		unpacked := make(bits.Unpacked, length)
		if bad != nil || 8*len(packed) != length {
			err = fault.New(ErrProfile, "%s must be %d hexadecimal digits", key, length/4)
		} else {
			unpacked.Unpack(packed)
		}
		return unpacked
	}
	p := &Profile{BaseHz: file.BaseHz, StepHz: file.StepHz, Training: sequence("training_25", file.Training, 64), Sync: map[burst.Width]bits.Unpacked{
		burst.Narrow: sequence("sync_25", file.Sync25, 48), burst.Medium: sequence("sync_50", file.Sync50, 144), burst.Wide: sequence("sync_100", file.Sync100, 192),
	}}
	if err != nil {
		return nil, err
	}
	return p, nil
}

// Hz returns the frequency of a channel.
func (p *Profile) Hz(channel uint16) int64 { return p.BaseHz + int64(channel)*p.StepHz }
