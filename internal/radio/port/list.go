package port

import (
	"io/fs"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"go.bug.st/serial"
)

// List names the serial ports. Some adapters are left out, so let the user type a path too.
// It opens none, since that raises the lines that may key a radio.
func List() []string {
	if runtime.GOOS == "linux" {
		return listLinux(os.DirFS("/")) // the library would open each built-in port
	}
	ports, _ := serial.GetPortsList()
	slices.Sort(ports)
	return ports
}

var linuxPort = regexp.MustCompile(`^(tty(S|HS|USB|ACM|AMA|O|mxc)|rfcomm)\d+$`)

func listLinux(root fs.FS) (ports []string) {
	devices, _ := fs.ReadDir(root, "dev")
	for _, device := range devices {
		if !linuxPort.MatchString(device.Name()) {
			continue
		}
		// The kernel makes spare devices, whose UART is of type 0.
		if uart, _ := fs.ReadFile(root, "sys/class/tty/"+device.Name()+"/type"); strings.TrimSpace(string(uart)) != "0" {
			ports = append(ports, "/dev/"+device.Name())
		}
	}
	return ports
}
