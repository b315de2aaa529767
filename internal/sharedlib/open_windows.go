package sharedlib

import (
	"path/filepath"
	"sync"

	"golang.org/x/sys/windows"
)

// skipWorkingFolder keeps a DLL that lies beside a recording, on a stranger's USB stick, from being run.
var skipWorkingFolder = sync.OnceValue(func() error { return windows.SetDllDirectory("") })

// Open loads a library by its path, or by its name from the program's folder, the system's and PATH.
func Open(file string) (Library, error) {
	err := skipWorkingFolder()
	var flags uintptr
	if err == nil && filepath.Base(file) != file {
		// The DLLs that it needs, such as libusb, lie beside it.
		flags = windows.LOAD_WITH_ALTERED_SEARCH_PATH
		file, err = filepath.Abs(file)
	}
	if err != nil {
		return 0, err
	}
	library, err := windows.LoadLibraryEx(file, 0, flags)
	return Library(library), err
}

func (l Library) find(name string) (uintptr, error) {
	return windows.GetProcAddress(windows.Handle(l), name)
}
