package numbering

import "fmt"

// SystemCode identifies a site: `model:2 LAI:12 partition:2`.
type SystemCode uint16

// Model is the size of a network. ePDT networks are Large (YJ/T 43.1 8.1.1).
type Model uint8

// The network models.
const (
	Tiny Model = iota
	Small
	Large
	Huge
)

func (m Model) String() string { return [...]string{"tiny", "small", "large", "huge"}[m&3] }

// NewSystemCode returns the code of a site that admits both partitions of its users.
func NewSystemCode(model Model, lai uint16) SystemCode {
	return SystemCode(model)<<14 | SystemCode(lai&0xFFF)<<2 | 3
}

// Model returns the network's size.
func (c SystemCode) Model() Model { return Model(c >> 14) }

// LAI returns the location area identity (YJ/T 43.1 8.1.2).
func (c SystemCode) LAI() uint16 { return uint16(c >> 2 & 0xFFF) }

// Zone returns the top two bits of the LAI, which name a set of provinces (table 2).
func (c SystemCode) Zone() uint8 { return uint8(c.LAI() >> 10) }

// NetSite splits the LAI as DMR does.
func (c SystemCode) NetSite() (net, site uint16) {
	siteBits := [...]int{3, 5, 8, 10}[c.Model()]
	return c.LAI() >> siteBits, c.LAI() & (1<<siteBits - 1)
}

func (c SystemCode) String() string {
	return fmt.Sprintf("0x%04X (LAI 0x%03X, zone %d)", uint16(c), c.LAI(), c.Zone())
}
