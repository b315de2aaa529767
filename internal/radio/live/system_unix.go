//go:build unix

package live

import (
	"syscall"

	"github.com/ebitengine/purego"
)

const errRefused = syscall.ECONNREFUSED

func openLibrary(file string) (uintptr, error) {
	return purego.Dlopen(file, purego.RTLD_NOW|purego.RTLD_LOCAL)
}

func findSymbol(library uintptr, name string) (uintptr, error) { return purego.Dlsym(library, name) }
