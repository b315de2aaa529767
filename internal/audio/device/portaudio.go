// Package device is the machine's sound devices, through PortAudio. It alone links a sound library.
package device

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/gordonklaus/portaudio"

	"pdtdesk/internal/audio"
)

// library guards PortAudio, which is not safe for two threads, against a second System.
var library sync.Mutex

type system struct {
	started         bool
	inputs, outputs catalogue
}

// PortAudio returns the sound system. It touches nothing until it is scanned.
func PortAudio() audio.System { return new(system) }

// catalogue is the devices of one direction.
type catalogue struct {
	names    []string
	devices  []*portaudio.DeviceInfo
	standard *portaudio.DeviceInfo
}

func (c *catalogue) add(device *portaudio.DeviceInfo) {
	name := device.Name
	for n := 2; slices.Contains(c.names, name); n++ {
		name = fmt.Sprintf("%s (%d)", device.Name, n)
	}
	c.names, c.devices = append(c.names, name), append(c.devices, device)
}

func (c *catalogue) find(name string) (*portaudio.DeviceInfo, error) {
	switch index := slices.Index(c.names, name); {
	case index >= 0:
		return c.devices[index], nil
	case name == "" && c.standard != nil:
		return c.standard, nil
	case name == "" && len(c.devices) > 0:
		return c.devices[0], nil
	}
	return nil, errors.New("no such device")
}

// Scan starts PortAudio anew, since it lists the devices only then.
func (s *system) Scan() (inputs, outputs []string, err error) {
	_ = s.Close()
	library.Lock()
	defer library.Unlock()
	if err := prepareDrivers(); err != nil {
		return nil, nil, err
	}
	if err := portaudio.Initialize(); err != nil {
		return nil, nil, err
	}
	s.started = true
	hosts, err := portaudio.HostApis()
	if err != nil {
		return nil, nil, err
	}
	host := chooseHost(hosts)
	if host == nil {
		return nil, nil, nil
	}
	s.inputs.standard, s.outputs.standard = host.DefaultInputDevice, host.DefaultOutputDevice
	for _, device := range host.Devices {
		if device.MaxInputChannels > 0 {
			s.inputs.add(device)
		}
		if device.MaxOutputChannels > 0 {
			s.outputs.add(device)
		}
	}
	return s.inputs.names, s.outputs.names, nil
}

// chooseHost picks one of the interfaces that offer the same devices. WASAPI has far less delay than
// the default on Windows.
func chooseHost(hosts []*portaudio.HostApiInfo) (chosen *portaudio.HostApiInfo) {
	for _, host := range hosts {
		if len(host.Devices) > 0 && (chosen == nil || host.Type == portaudio.WASAPI) {
			chosen = host
		}
	}
	return chosen
}

func (s *system) OpenInput(name string) (audio.Stream, error) {
	device, err := s.inputs.find(name)
	if err != nil {
		return nil, err
	}
	return openStream(device, true)
}

func (s *system) OpenOutput(name string) (audio.Stream, error) {
	device, err := s.outputs.find(name)
	if err != nil {
		return nil, err
	}
	return openStream(device, false)
}

func (s *system) Close() error {
	library.Lock()
	defer library.Unlock()
	if !s.started {
		return nil
	}
	*s = system{}
	return portaudio.Terminate()
}
