package node

import (
	"crypto/hmac"

	"github.com/emmansun/gmsm/sm3"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/mesh/pdcp"
)

// The draft leaves it to RRC how keys are made (7.2.3). Here each use and each pair of nodes has its own.
const (
	forMIB = iota
	forRRCIntegrity
	forRRCCiphering
	forUserCiphering
)

// mibString is the bit string that 6.2.2.4 has a user configure.
const mibString = "PDT Desk mesh"

func (n *Node) key(use, one, other int) *pdcp.Key {
	if n.Clear && use >= forRRCCiphering {
		return nil
	}
	hash := hmac.New(sm3.New, []byte(n.Key))
	hash.Write([]byte{byte(use), byte(min(one, other)), byte(max(one, other))})
	return (*pdcp.Key)(hash.Sum(nil))
}

// macI is the low 10 bits of 128-EIA3, where the draft names eia1 and gives it no inputs.
func (n *Node) macI() int {
	return int(bits.Get(n.key(forMIB, 0, 0).MAC(pdcp.Input{}, []byte(mibString), 8*len(mibString)), 22, 10))
}
