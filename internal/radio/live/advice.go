package live

import (
	"pdtdesk/internal/fault"
	"pdtdesk/internal/sharedlib"
)

// The errors of libusb that rtlsdr_open passes on.
const (
	usbAccess       = -3
	usbNotFound     = -5
	usbBusy         = -6
	usbNotSupported = -12
)

// libraryFiles lists the names of librtlsdr on a system, the newest first: a Blog V4 needs version 2.
func libraryFiles(system string) []string {
	if system == "windows" {
		// The name that a dongle's maker ships comes before that of a copy in our package.
		return []string{"rtlsdr.dll", "librtlsdr.dll"}
	}
	return sharedlib.Files("rtlsdr", "2", "0")
}

func noDriverFault(system string) error {
	switch system {
	case "windows":
		return fault.New(ErrNoDriver, "the RTL-SDR driver is not installed; put the 64-bit rtlsdr.dll and the DLLs that come with it beside this program, and give the dongle the WinUSB driver with Zadig")
	case "darwin":
		return fault.New(ErrNoDriver, "the RTL-SDR driver is not installed; run: brew install librtlsdr")
	default:
		return fault.New(ErrNoDriver, "the RTL-SDR driver (librtlsdr) is not installed; run: sudo apt install rtl-sdr (on Fedora: sudo dnf install rtl-sdr)")
	}
}

func openFault(system, dongle string, code int32) error {
	linux, windows := system == "linux", system == "windows"
	switch {
	case linux && code == usbBusy:
		return fault.New(ErrBusy, "%s is busy; close the program that is using it, or unload the DVB driver: sudo rmmod dvb_usb_rtl28xxu", dongle)
	case linux && code == usbAccess:
		return fault.New(ErrBusy, "you have no permission to use %s; install the udev rules of the rtl-sdr package, join the plugdev group and plug the dongle in again", dongle)
	case windows && (code == usbNotSupported || code == usbNotFound):
		return fault.New(ErrBusy, "%s lacks the WinUSB driver; install it for interface 0 with Zadig", dongle)
	case code == usbBusy || code == usbAccess:
		return fault.New(ErrBusy, "%s is busy; close the program that is using it", dongle)
	default:
		return usbFault(dongle, code)
	}
}

func usbFault(dongle string, code int32) error {
	return fault.New(ErrBusy, "%s does not respond (USB error %d); plug it in again, or try another port", dongle, code)
}
