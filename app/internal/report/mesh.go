package report

import (
	"encoding/hex"
	"fmt"
	"strings"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/mesh/explain"
)

// MeshPDU is one layer's. Its JSON keys are a promise.
type MeshPDU struct {
	Layer  string      `json:"layer"`
	Name   string      `json:"name"`
	LCID   int         `json:"lcid,omitempty"`
	Hex    string      `json:"hex"`
	Fields []MeshField `json:"fields"`
	Error  string      `json:"error,omitempty"`
}

// MeshField is in the order sent, since a name may come many times.
type MeshField struct {
	Name  string `json:"name"`
	Bit   int    `json:"bit"`
	Width int    `json:"width"`
	Value any    `json:"value"`
}

// FromMesh leaves out the reserved bits.
func FromMesh(p explain.PDU) MeshPDU {
	m := MeshPDU{Layer: p.Layer, Name: p.Name, LCID: p.LCID, Hex: hex.EncodeToString(p.Bytes), Fields: []MeshField{}}
	if p.Err != nil {
		m.Error = p.Err.Error()
	}
	for _, f := range p.Fields {
		if data, ok := f.Value.([]byte); ok {
			f.Value = hex.EncodeToString(data)
		}
		if f.Name != bits.ReservedName {
			m.Fields = append(m.Fields, MeshField{f.Name, f.Offset, f.Width, f.Value})
		}
	}
	return m
}

// Lines returns it for a terminal.
func (m MeshPDU) Lines() string {
	const shown = 64
	lines := []string{fmt.Sprintf("%s: %s, %d bytes", strings.ToUpper(m.Layer), m.Name, len(m.Hex)/2)}
	if m.LCID != 0 {
		lines[0] += fmt.Sprint(", LCID ", m.LCID)
	}
	for _, f := range m.Fields {
		value := fmt.Sprint(f.Value)
		if len(value) > shown {
			value = value[:shown] + "…"
		}
		lines = append(lines, fmt.Sprintf("  %6d  %-28s %s", f.Bit, f.Name, value))
	}
	if m.Error != "" {
		lines = append(lines, "  ! "+m.Error)
	}
	return strings.Join(lines, "\n")
}
