package sharedlib

import "syscall"

// Open loads a library by its path, or by its name from the system's folders.
func Open(file string) (Library, error) {
	library, err := syscall.LoadLibrary(file)
	return Library(library), err
}

func (l Library) find(name string) (uintptr, error) {
	return syscall.GetProcAddress(syscall.Handle(l), name)
}
