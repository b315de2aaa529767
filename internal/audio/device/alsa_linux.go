package device

import (
	"errors"
	"sync"

	"pdtdesk/internal/sharedlib"
)

type alsaLibrary struct {
	hold    func(configuration *uintptr) int32
	search  func(configuration uintptr, key string, found *uintptr) int32
	release func(configuration uintptr)
}

var alsa = sync.OnceValues(func() (l alsaLibrary, err error) {
	err = sharedlib.Load([]string{"libasound.so.2"}, sharedlib.Functions{
		"snd_config_update_ref": &l.hold,
		"snd_config_search":     &l.search,
		"snd_config_unref":      &l.release,
	})
	return l, err
})

// prepareDrivers refuses a configuration with no default device, on which PortAudio 19.6 aborts.
func prepareDrivers() error {
	hushDrivers()
	if l, err := alsa(); err == nil {
		var configuration, found uintptr
		if l.hold(&configuration) < 0 {
			return errors.New("ALSA's configuration cannot be read")
		}
		defer l.release(configuration)
		if l.search(configuration, "pcm.default", &found) < 0 {
			return errors.New("ALSA's configuration has no pcm.default")
		}
	}
	return nil
}
