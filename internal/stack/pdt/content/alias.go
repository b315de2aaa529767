package content

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"pdtdesk/internal/stack/pdt/pdu"
)

// AliasFormat is the character set of a talker alias.
type AliasFormat uint8

// The alias formats.
const (
	AliasISO7 AliasFormat = iota
	AliasISO8
	AliasUTF8
	AliasUTF16
)

const (
	aliasPartBytes = 7
	aliasParts     = 4
	// aliasLeadBits is `format:2 length:5`. Formats of whole bytes skip one bit more.
	aliasLeadBits = 7
)

// Alias joins the parts of a talker's alias, in whatever order they come.
type Alias struct {
	parts [aliasParts][]byte
}

// Add takes a part, and returns as much of the alias as is known.
func (a *Alias) Add(part *pdu.AliasPart) string {
	a.parts[part.Index%aliasParts] = part.Data
	var data []byte
	for _, p := range a.parts {
		if p == nil {
			break
		}
		data = append(data, p...)
	}
	if len(data) == 0 {
		return ""
	}
	length := int(data[0] >> 1 & 0x1F)
	var text string
	switch AliasFormat(data[0] >> 6) {
	case AliasISO7:
		text = decodeSeptets(data, aliasLeadBits, (8*len(data)-aliasLeadBits)/7)
	case AliasISO8:
		text = decodeWith(charmap.ISO8859_1, data[1:])
	case AliasUTF8:
		text = unpadded(strings.ToValidUTF8(string(data[1:]), ""))
	case AliasUTF16:
		text = guessUTF16(binary.BigEndian, binary.LittleEndian, data[1:min(1+2*length, len(data))])
	}
	// Senders count the length in characters or in bytes. The padding tells the rest.
	characters := []rune(text)
	return strings.TrimRight(string(characters[:min(length, len(characters))]), " \uFFFD")
}

// Whole reports whether every part that the alias needs has come.
func (a *Alias) Whole() bool {
	if len(a.parts[0]) == 0 {
		return false
	}
	lead := a.parts[0][0]
	needed := aliasLeadBits + int(lead>>1&0x1F)*[...]int{AliasISO7: 7, AliasISO8: 8, AliasUTF8: 8, AliasUTF16: 16}[lead>>6]
	return !slices.ContainsFunc(a.parts[:min(needed/(8*aliasPartBytes)+1, aliasParts)], func(part []byte) bool { return part == nil })
}

// AliasParts splits an alias over link controls.
func AliasParts(format AliasFormat, alias string) ([]*pdu.AliasPart, error) {
	var data []byte
	var err error
	length := utf8.RuneCountInString(alias)
	switch format {
	case AliasISO7:
		var payload pdu.Payload
		payload, err = encodeSeptets(alias, aliasLeadBits)
		data = payload.Data
	case AliasISO8:
		data, err = encodeWith(charmap.ISO8859_1, "\x00"+alias)
	case AliasUTF8:
		data, length = []byte("\x00"+alias), len(alias)
	default:
		data = append([]byte{0}, encodeUTF16(binary.BigEndian, alias)...)
		length = len(data) / 2
	}
	if err != nil {
		return nil, err
	}
	if len(data) > aliasParts*aliasPartBytes {
		return nil, fmt.Errorf("the alias %q is %w", alias, pdu.ErrTooLong)
	}
	data[0] |= byte(format)<<6 | byte(length)<<1
	var parts []*pdu.AliasPart
	for chunk := range slices.Chunk(data, aliasPartBytes) {
		parts = append(parts, &pdu.AliasPart{Index: uint8(len(parts)), Data: chunk})
	}
	return parts, nil
}
