package live

import (
	"context"
	"runtime"
	"slices"
	"strconv"
	"sync/atomic"
	"time"

	"pdtdesk/internal/fault"
)

const (
	// Together the transfers let the process stall for half a second before the dongle drops samples.
	transfers       = 32
	transfersPerSec = 64
	usbPacketBytes  = 512
	// ppmUnchanged is how rtlsdr_set_freq_correction refuses the value that it already has.
	ppmUnchanged = -2
	cancelEvery  = 10 * time.Millisecond
)

var lastReadNumber atomic.Uintptr

// dongle is an RTL-SDR on this computer.
type dongle struct {
	// wanted is an index or a serial.
	wanted string
	timing Timing

	driver *driver
	// known is the dongle as last opened. twins counts those with its serial at first, itself included.
	known  Device
	twins  int
	handle uintptr
	rate   uint32
	// reading is closed when the latest read has returned.
	reading chan struct{}
}

func (d *dongle) name() string { return dongleScheme + "://" + d.wanted }

func (d *dongle) open(context.Context) (hardware string, err error) {
	if d.driver == nil {
		if d.driver, err = loadDriver(); err != nil {
			return "", err
		}
	}
	present := d.driver.devices()
	candidates, err := d.candidates(present)
	for _, candidate := range candidates {
		if code := d.driver.open(&d.handle, uint32(candidate.Index)); code != 0 {
			err = openFault(runtime.GOOS, d.name(), code)
			continue
		}
		if d.known, d.reading = candidate, nil; d.twins == 0 {
			d.twins = len(withSerial(present, candidate.Serial))
		}
		return describe(candidate.Name, tunerName(d.driver.tunerType(d.handle)), candidate.Serial), nil
	}
	return "", err
}

// candidates returns the dongles to try. Indexes shift as dongles come and go, so one that has
// been open is sought by its serial.
func (d *dongle) candidates(present []Device) ([]Device, error) {
	if d.twins > 0 {
		found := withSerial(present, d.known.Serial)
		// Most dongles are sold with one serial. While one is away, the rest are on other antennas.
		// Windows hides the serial of a dongle that is in use.
		if len(found) == 0 || len(withSerial(present, d.known.Serial, "")) < d.twins {
			return nil, d.unpluggedFault()
		}
		if i := slices.Index(found, d.known); i > 0 {
			found[0], found[i] = found[i], found[0]
		}
		return found, nil
	}
	if len(present) == 0 {
		return nil, fault.New(ErrNoDongle, "no RTL-SDR dongle was found; plug one in")
	}
	// A serial such as 00000001 is no index, for its leading zeros.
	if i := slices.IndexFunc(present, func(p Device) bool { return strconv.Itoa(p.Index) == d.wanted }); i >= 0 {
		return present[i : i+1], nil
	}
	if found := withSerial(present, d.wanted); len(found) > 0 {
		return found, nil
	}
	return nil, fault.New(ErrNoDongle, "no dongle has the index or serial %s; the indexes run from 0 to %d", d.wanted, len(present)-1)
}

func withSerial(devices []Device, serials ...string) []Device {
	return slices.DeleteFunc(slices.Clone(devices), func(d Device) bool { return !slices.Contains(serials, d.Serial) })
}

func (d *dongle) unpluggedFault() error {
	return fault.New(ErrNoDongle, "%s is unplugged; plug it in again", d.name())
}

func (d *dongle) check(code int32) error {
	if code != 0 {
		return usbFault(d.name(), code)
	}
	return nil
}

func (d *dongle) tune(centreHz, rate uint32, ppm int) error {
	if err := d.check(d.driver.setRate(d.handle, rate)); err != nil {
		return err
	}
	d.rate = rate
	// The correction retunes to the present centre, so that must be a good one first.
	if d.driver.setCentre(d.handle, centreHz) != 0 {
		return centreFault(float64(centreHz))
	}
	if code := d.driver.setPPM(d.handle, int32(ppm)); code != 0 && code != ppmUnchanged {
		return d.check(code)
	}
	return d.check(d.driver.setDigitalAGC(d.handle, 0))
}

func (d *dongle) setGain(db *float64) error {
	if db == nil {
		return d.check(d.driver.setManualGain(d.handle, 0))
	}
	if err := d.check(d.driver.setManualGain(d.handle, 1)); err != nil {
		return err
	}
	return d.check(d.driver.setGain(d.handle, d.nearestGain(tenths(*db))))
}

// nearestGain matters because some tuners refuse a gain that is not one of their steps.
func (d *dongle) nearestGain(wanted int32) int32 {
	count := d.driver.tunerGains(d.handle, nil)
	if count <= 0 {
		return wanted
	}
	steps := make([]int32, count)
	d.driver.tunerGains(d.handle, &steps[0])
	distance := func(step int32) int { return int(max(step-wanted, wanted-step)) }
	return slices.MinFunc(steps, func(a, b int32) int { return distance(a) - distance(b) })
}

func (d *dongle) setBiasTee(on bool) error {
	switch {
	case d.driver.setBiasTee == nil:
		return fault.New(ErrSettings, "this librtlsdr is too old to switch the bias tee; install version 0.6 or later")
	case on:
		return d.check(d.driver.setBiasTee(d.handle, 1))
	default:
		return d.check(d.driver.setBiasTee(d.handle, 0))
	}
}

func (d *dongle) drain(ctx context.Context, into *ring) error {
	if d.stuck() {
		return silentFault(d.name())
	}
	if err := d.check(d.driver.resetBuffer(d.handle)); err != nil {
		return err
	}
	number := lastReadNumber.Add(1)
	receivers.Store(number, into)
	defer receivers.Delete(number)

	handle, reading := d.handle, make(chan struct{})
	transferBytes := d.rate * sampleBytes / transfersPerSec / usbPacketBytes * usbPacketBytes
	d.reading = reading
	go func() {
		defer close(reading)
		d.driver.readAsync(handle, transferCallback(), number, transfers, transferBytes)
	}()
	defer d.cancelRead()
	return d.watch(ctx, into)
}

// watch returns when the read should end, or has.
func (d *dongle) watch(ctx context.Context, into *ring) error {
	// Counting ticks, not time, keeps a stall of the whole process from passing for silence.
	const ticksOfSilence = 4
	ticker := time.NewTicker(d.timing.Silence / ticksOfSilence)
	defer ticker.Stop()
	before, _ := into.counts()
	for quiet := 0; quiet < ticksOfSilence; {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-d.reading:
			return d.unpluggedFault() // a read returns unasked only when the dongle has gone
		case <-ticker.C:
			quiet++
			if stored, _ := into.counts(); stored > before {
				before, quiet = stored, 0
			}
		}
	}
	return silentFault(d.name())
}

// cancelRead asks again and again, because a cancel before the read has started does nothing.
func (d *dongle) cancelRead() {
	for giveUp := time.Now().Add(d.timing.Silence); d.stuck() && time.Now().Before(giveUp); {
		d.driver.cancelAsync(d.handle)
		select {
		case <-d.reading:
		case <-time.After(cancelEvery):
		}
	}
}

// stuck reports whether a read has yet to return.
func (d *dongle) stuck() bool {
	select {
	case <-d.reading:
		return false
	default:
		return d.reading != nil
	}
}

func (d *dongle) close() {
	if !d.stuck() {
		d.driver.close(d.handle)
		return
	}
	// rtlsdr_close would wait for the read, and Close must not.
	go func(handle uintptr, reading <-chan struct{}) {
		<-reading
		d.driver.close(handle)
	}(d.handle, d.reading)
}
