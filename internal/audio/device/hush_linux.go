package device

/*
static void ignore(void) {}
static void *ignorer(void) { return ignore; }
*/
import "C"

import (
	"sync"
	"unsafe"

	"pdtdesk/internal/sharedlib"
)

var messageHooks = sync.OnceValue(func() (hooks []func(handler unsafe.Pointer)) {
	for name, file := range map[string]string{
		"snd_lib_error_set_handler": "libasound.so.2",
		"jack_set_error_function":   "libjack.so.0",
	} {
		var hook func(unsafe.Pointer)
		if sharedlib.Load([]string{file}, sharedlib.Functions{name: &hook}) == nil {
			hooks = append(hooks, hook)
		}
	}
	return hooks
})

// hushDrivers stops ALSA and JACK from printing a page about absent devices at every scan.
func hushDrivers() {
	for _, hook := range messageHooks() {
		hook(C.ignorer())
	}
}
