package main

import (
	"os"

	"golang.org/x/sys/windows"
)

// The packaged program has no console of its own. Started from a prompt, it borrows that one, so
// that --help and errors are seen. Output that is redirected stays so.
func init() {
	const parentProcess = ^uint32(0)
	var unset []**os.File
	for _, stream := range []**os.File{&os.Stdout, &os.Stderr} {
		if _, err := (*stream).Stat(); err != nil {
			unset = append(unset, stream)
		}
	}
	if len(unset) == 0 {
		return
	}
	if attached, _, _ := windows.NewLazySystemDLL("kernel32.dll").NewProc("AttachConsole").Call(uintptr(parentProcess)); attached == 0 {
		return
	}
	if console, err := os.OpenFile("CONOUT$", os.O_RDWR, 0); err == nil {
		for _, stream := range unset {
			*stream = console
		}
	}
}
