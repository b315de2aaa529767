package live

import (
	"bytes"
	"os"
	"runtime"
	"strings"
	"sync"
	"unsafe"

	"github.com/ebitengine/purego"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/sharedlib"
)

// LibraryVariable is the environment variable that names the file of librtlsdr.
const LibraryVariable = "PDTDESK_RTLSDR_LIBRARY"

// driver is librtlsdr. It is loaded at run time, so that the program starts without it.
type driver struct {
	deviceCount func() uint32
	deviceName  func(index uint32) string
	usbStrings  func(index uint32, maker, product, serial *usbString) int32

	open  func(handle *uintptr, index uint32) int32
	close func(handle uintptr) int32

	tunerType     func(handle uintptr) uint32
	tunerGains    func(handle uintptr, tenths *int32) int32
	setRate       func(handle uintptr, rate uint32) int32
	setCentre     func(handle uintptr, hz uint32) int32
	setPPM        func(handle uintptr, ppm int32) int32
	setManualGain func(handle uintptr, on int32) int32
	setGain       func(handle uintptr, tenths int32) int32
	setDigitalAGC func(handle uintptr, on int32) int32
	// setBiasTee is nil in a library older than 0.6.
	setBiasTee func(handle uintptr, on int32) int32

	resetBuffer func(handle uintptr) int32
	readAsync   func(handle, callback, context uintptr, transfers, transferBytes uint32) int32
	cancelAsync func(handle uintptr) int32
}

type usbString [256]byte

func (s *usbString) String() string {
	text, _, _ := bytes.Cut(s[:], []byte{0})
	return strings.TrimSpace(strings.ToValidUTF8(string(text), "?"))
}

// drivers holds each library that has loaded. A failure is not kept: the user may install it and try again.
var drivers sync.Map

func loadDriver() (*driver, error) {
	if file := os.Getenv(LibraryVariable); file != "" {
		d, err := loadDriverFile(file)
		if err != nil {
			return nil, fault.New(ErrNoDriver, "%s names %s, which does not load as librtlsdr (%v); %v", LibraryVariable, file, err, noDriverFault(runtime.GOOS))
		}
		return d, nil
	}
	for _, file := range libraryFiles(runtime.GOOS) {
		if d, err := loadDriverFile(file); err == nil {
			return d, nil
		}
	}
	return nil, noDriverFault(runtime.GOOS)
}

func loadDriverFile(file string) (*driver, error) {
	if d, ok := drivers.Load(file); ok {
		return d.(*driver), nil
	}
	library, err := sharedlib.Open(file)
	if err != nil {
		return nil, err
	}
	d := new(driver)
	if err := library.Bind(sharedlib.Functions{
		"rtlsdr_get_device_count":       &d.deviceCount,
		"rtlsdr_get_device_name":        &d.deviceName,
		"rtlsdr_get_device_usb_strings": &d.usbStrings,
		"rtlsdr_open":                   &d.open,
		"rtlsdr_close":                  &d.close,
		"rtlsdr_get_tuner_type":         &d.tunerType,
		"rtlsdr_get_tuner_gains":        &d.tunerGains,
		"rtlsdr_set_sample_rate":        &d.setRate,
		"rtlsdr_set_center_freq":        &d.setCentre,
		"rtlsdr_set_freq_correction":    &d.setPPM,
		"rtlsdr_set_tuner_gain_mode":    &d.setManualGain,
		"rtlsdr_set_tuner_gain":         &d.setGain,
		"rtlsdr_set_agc_mode":           &d.setDigitalAGC,
		"rtlsdr_reset_buffer":           &d.resetBuffer,
		"rtlsdr_read_async":             &d.readAsync,
		"rtlsdr_cancel_async":           &d.cancelAsync,
	}); err != nil {
		return nil, err
	}
	_ = library.Bind(sharedlib.Functions{"rtlsdr_set_bias_tee": &d.setBiasTee})
	drivers.Store(file, d)
	return d, nil
}

// receivers holds the ring of each running read, by the number that is its callback's context.
var receivers sync.Map

// transferCallback serves every read: purego never frees a callback, and has only 2000.
var transferCallback = sync.OnceValue(func() uintptr {
	return purego.NewCallback(func(_ purego.CDecl, buffer *byte, length uint32, context uintptr) uintptr {
		if into, ok := receivers.Load(context); ok {
			into.(*ring).write(unsafe.Slice(buffer, length))
		}
		return 0 // Windows demands a result
	})
})

// Device is a dongle that is plugged in.
type Device struct {
	Index int
	// Serial is empty where the dongle has none, or cannot be opened to ask.
	Name, Serial string
}

// Devices lists the dongles. With a driver and no dongle, the list is empty and there is no error.
func Devices() ([]Device, error) {
	d, err := loadDriver()
	if err != nil {
		return nil, err
	}
	return d.devices(), nil
}

func (d *driver) devices() []Device {
	var devices []Device
	for index := range d.deviceCount() {
		device := Device{Index: int(index), Name: d.deviceName(index)}
		var maker, product, serial usbString
		if d.usbStrings(index, &maker, &product, &serial) == 0 {
			device.Serial = serial.String()
			if product.String() != "" {
				device.Name = strings.TrimSpace(maker.String() + " " + product.String())
			}
		}
		devices = append(devices, device)
	}
	return devices
}
