package crc

import "testing"

// The check values are the published ones for the text "123456789".
func TestPublishedCheckValues(t *testing.T) {
	for name, c := range map[string]struct {
		code     Code
		inverted bool
		want     uint32
	}{
		"CRC-8/SMBUS":   {Code{8, 0x07}, false, 0xF4},
		"CRC-16/XMODEM": {Code{16, 0x1021}, false, 0x31C3},
		"CRC-16/GSM":    {Code{16, 0x1021}, true, 0xCE3C},
		"CRC-32/CKSUM":  {Code{32, 0x04C11DB7}, true, 0x765E7680},
	} {
		got := c.code.Sum([]byte("123456789"))
		if tabled := c.code.Tabled().Sum([]byte("123456789")); tabled != got {
			t.Errorf("%s is %X by its table, and %X bit by bit", name, tabled, got)
		}
		if c.inverted {
			got = c.code.Invert(got)
		}
		if got != c.want {
			t.Errorf("%s = %X, want %X", name, got, c.want)
		}
	}
}
