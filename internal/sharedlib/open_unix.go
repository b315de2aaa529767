//go:build unix

package sharedlib

import "github.com/ebitengine/purego"

// Open loads a library by its path, or by its name from the system's folders.
func Open(file string) (Library, error) {
	library, err := purego.Dlopen(file, purego.RTLD_NOW|purego.RTLD_LOCAL)
	return Library(library), err
}

func (l Library) find(name string) (uintptr, error) { return purego.Dlsym(uintptr(l), name) }
