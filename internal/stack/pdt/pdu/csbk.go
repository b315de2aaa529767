package pdu

import (
	"fmt"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/burst"
)

// The names of the control PDUs. A profile gives each its opcode.
const (
	CAloha    = "C_ALOHA"
	CBcast    = "C_BCAST"
	CAhoy     = "C_AHOY"
	CRand     = "C_RAND"
	CAckvit   = "C_ACKVIT"
	CAckD     = "C_ACKD"
	CAckU     = "C_ACKU"
	PAckD     = "P_ACKD"
	PAckU     = "P_ACKU"
	CMove     = "C_MOVE"
	PClear    = "P_CLEAR"
	PProtect  = "P_PROTECT"
	PMaint    = "P_MAINT"
	PVGrant   = "PV_GRANT"
	TVGrant   = "TV_GRANT"
	BTVGrant  = "BTV_GRANT"
	PDGrant   = "PD_GRANT"
	TDGrant   = "TD_GRANT"
	PVGrantDX = "PV_GRANT_DX"
	PDGrantDX = "PD_GRANT_DX"
	PDGrantMI = "PD_GRANT_MI"
	TDGrantMI = "TD_GRANT_MI"
	Preamble  = "PREAMBLE"
	UUVReq    = "UU_V_REQ"
	UUAnsRsp  = "UU_ANS_RSP"
	NackRsp   = "NACK_RSP"
	CTCSBK    = "CT_CSBK"
	BSDwnAct  = "BS_DWN_ACT"
)

func newControlBody(name string) Body {
	if kind, ok := grantKinds[name]; ok {
		return &Grant{Kind: kind, Parties: Parties{Group: kind&GroupGrant != 0}}
	}
	switch name {
	case CAloha:
		return &Aloha{}
	case CBcast:
		return &Broadcast{}
	case CAhoy:
		return &Ahoy{}
	case CRand, CAckvit:
		return &Request{}
	case CAckD, CAckU, PAckD, PAckU:
		return &Ack{}
	case CMove:
		return &Move{}
	case PClear:
		return &Clear{}
	case PProtect:
		return &Protect{}
	case PMaint:
		return &Maintenance{}
	case Preamble:
		return &DataPreamble{}
	case UUVReq, UUAnsRsp:
		return &UnitCall{}
	case NackRsp:
		return &Refusal{}
	case CTCSBK:
		return &Raw{size: 8}
	case BSDwnAct:
		return &WakeUp{}
	}
	return nil
}

// control is the frame of a CSBK, and of the first block of an MBC.
type control struct {
	last, protected    bool
	opcode, featureSet uint8
	body               Body
}

func (c *control) layout(f *bits.Fields) {
	f.Bool("last_block", &c.last)
	f.Bool("protected", &c.protected)
	bits.Uint(f, "opcode", 6, &c.opcode)
	bits.Uint(f, "fid", 8, &c.featureSet)
	c.body.layout(f)
}

// ParseControl parses a CSBK or an MBC header.
func (c Codec) ParseControl(dataType burst.DataType, block [blockBytes]byte) PDU {
	opcode, featureSet := uint32(block[0]&0x3F), block[1]
	name := c.Opcodes.Name(opcode)
	if wakeUp, ok := c.Opcodes.Code(BSDwnAct); ok && opcode == wakeUp && (name == "" || bits.Get(block[:], 16, 12) == 0) {
		name = BSDwnAct
	}
	frame := &control{body: newControlBody(name)}
	if frame.body == nil || !c.Standard(name, featureSet) {
		name, frame.body = Unknown, &Raw{size: 8}
	}
	return c.parse16(name, dataType, block[:], frame.body, frame.layout)
}

// Control builds a CSBK.
func (c Codec) Control(name string, body Body) (burst.Burst, error) {
	return c.control(burst.CSBK, name, body)
}

func (c Codec) control(dataType burst.DataType, name string, body Body) (burst.Burst, error) {
	opcode, err := code(c.Opcodes, name)
	if err != nil {
		return burst.Burst{}, err
	}
	// The name, not the caller's Kind, decides which flags a grant sends.
	if grant, ok := body.(*Grant); ok {
		named := *grant
		named.Kind, body = grantKinds[name], &named
	}
	return c.build16(dataType, (&control{last: dataType == burst.CSBK, opcode: opcode, body: body}).layout)
}

func code(codes interface{ Code(string) (uint32, bool) }, name string) (uint8, error) {
	value, ok := codes.Code(name)
	if !ok {
		return 0, fmt.Errorf("%s: %w", name, ErrUnsupported)
	}
	return uint8(value), nil
}
