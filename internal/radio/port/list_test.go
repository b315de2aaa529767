package port

import (
	"slices"
	"testing"
	"testing/fstest"
)

func TestLinuxListsAdaptersAndRealUARTsOnly(t *testing.T) {
	got := listLinux(fstest.MapFS{
		"dev/ttyUSB0": {}, "dev/ttyACM1": {}, "dev/tty1": {}, "dev/null": {},
		"dev/ttyS0": {}, "sys/class/tty/ttyS0/type": {Data: []byte("4\n")},
		"dev/ttyS1": {}, "sys/class/tty/ttyS1/type": {Data: []byte("0\n")},
	})
	if want := []string{"/dev/ttyACM1", "/dev/ttyS0", "/dev/ttyUSB0"}; !slices.Equal(got, want) {
		t.Errorf("listed %q, not %q", got, want)
	}
}
