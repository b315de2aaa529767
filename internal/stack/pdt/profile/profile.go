// Package profile holds the numbers that differ between DMR and PDT, or that a user may have to
// correct: sync words, CRC masks, opcodes, gateway addresses and text formats.
package profile

import (
	"crypto/sha256"
	_ "embed"
	"fmt"
	"slices"
	"strconv"
	"sync"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/numbering"
)

// Profile is one dialect of the air interface. It never changes once built.
type Profile struct {
	Name        string
	EPDTNumbers bool
	Syncs       burst.SyncWords
	Masks       Masks
	Plan        numbering.Plan

	Opcodes, Gateways, AllCalls, HeaderFormats, TextFormats Codes

	Numbers Numbers

	featureSets map[string][]int64
	source      document
}

// Masks are laid over checks, so that one kind of block cannot pass as another.
type Masks struct {
	ByType  [16]uint32
	Reverse uint32
}

// Codes pairs names with numbers.
type Codes struct {
	byName map[string]uint32
	byCode map[uint32]string
}

// Code returns the number of a name.
func (c Codes) Code(name string) (uint32, bool) {
	code, ok := c.byName[name]
	return code, ok
}

// Name returns the name of a number, or "".
func (c Codes) Name(code uint32) string { return c.byCode[code] }

var (
	//go:embed dmr.toml
	dmrText string
	//go:embed pdt.toml
	pdtText string

	builtIn = sync.OnceValue(func() map[string]*Profile {
		dmr := mustOverlay(document{}, dmrText)
		return map[string]*Profile{"dmr": dmr, "pdt": mustOverlay(dmr.source, pdtText)}
	})
)

// DMR returns the built-in profile of ETSI TS 102 361.
func DMR() *Profile { return builtIn()["dmr"] }

// PDT returns the built-in PDT profile.
func PDT() *Profile { return builtIn()["pdt"] }

// Named returns a built-in profile, or nil.
func Named(name string) *Profile { return builtIn()[name] }

// InPDTBand reports whether a carrier lies where PDT is the default.
func InPDTBand(hz float64) bool { return hz >= 350e6 && hz <= 390e6 }

// ForFrequency returns the default profile of a carrier.
func ForFrequency(hz float64) *Profile {
	if InPDTBand(hz) {
		return PDT()
	}
	return DMR()
}

// Standard reports whether a PDU keeps its standard layout under a feature set (FID).
func (p *Profile) Standard(name string, featureSet uint8) bool {
	sets := p.featureSets[name]
	return featureSet == 0 || slices.Contains(sets, int64(featureSet)) || slices.Contains(sets, anyFeatureSet)
}

// Label returns an address as users know it: a gateway's name, its number, or plain.
func (p *Profile) Label(address numbering.Address, group bool) string {
	if name := p.Gateways.Name(uint32(address)) + p.AllCalls.Name(uint32(address)); name != "" {
		return name
	}
	if number := p.Numbers.Number(address, group); number != "" {
		return number
	}
	if !p.EPDTNumbers {
		return strconv.Itoa(int(address))
	}
	if number, ok := address.Number(group); ok {
		return number
	}
	return strconv.Itoa(int(address))
}

// Gateway returns the address of a gateway, or 0.
func (p *Profile) Gateway(name string) numbering.Address {
	code, _ := p.Gateways.Code(name)
	return numbering.Address(code)
}

// Fingerprint is the same for two profiles only when they decode alike.
func (p *Profile) Fingerprint() string {
	content := p.source
	content.EPDTNumbers = nil
	text := fmt.Append(nil, content, p.EPDTNumbers)
	// Stored logs hold fingerprints, so a profile that lists no numbers keeps the one it had.
	if len(p.Numbers.addresses) > 0 {
		text = fmt.Append(text, p.Numbers.addresses)
	}
	return fmt.Sprintf("%x", sha256.Sum256(text))
}
