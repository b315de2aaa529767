package live

import "syscall"

// errRefused is WSAECONNREFUSED, which syscall does not name.
const errRefused = syscall.Errno(10061)

func openLibrary(file string) (uintptr, error) {
	library, err := syscall.LoadLibrary(file)
	return uintptr(library), err
}

func findSymbol(library uintptr, name string) (uintptr, error) {
	return syscall.GetProcAddress(syscall.Handle(library), name)
}
