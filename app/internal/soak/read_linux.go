package soak

import (
	"errors"
	"fmt"
	"os"
	"runtime"
)

// Read takes a reading of this process.
func Read() (Reading, error) {
	runtime.GC()
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	files, listErr := os.ReadDir("/proc/self/fd")
	pages, readErr := os.ReadFile("/proc/self/statm")
	var size, resident int
	_, scanErr := fmt.Sscan(string(pages), &size, &resident)
	return Reading{
		HeapMB: float64(memory.HeapAlloc) / (1 << 20), ResidentMB: float64(resident*os.Getpagesize()) / (1 << 20),
		Goroutines: float64(runtime.NumGoroutine()), Files: float64(len(files)),
	}, errors.Join(listErr, readErr, scanErr)
}
