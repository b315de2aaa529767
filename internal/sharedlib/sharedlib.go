// Package sharedlib loads C libraries at run time, so that the programs start without them.
package sharedlib

import (
	"errors"
	"runtime"

	"github.com/ebitengine/purego"
)

// Library is a loaded library. It is never unloaded.
type Library uintptr

// Functions maps C names to pointers to the Go variables that will call them.
type Functions map[string]any

// Bind sets each function. It fails if the library lacks one.
func (l Library) Bind(functions Functions) error {
	for name, function := range functions {
		address, err := l.find(name)
		if err != nil {
			return err
		}
		purego.RegisterFunc(function, address)
	}
	return nil
}

// Load binds functions from the first of the files that has them all.
func Load(files []string, functions Functions) error {
	err := errors.New("no file to load")
	for _, file := range files {
		var library Library
		if library, err = Open(file); err == nil {
			if err = library.Bind(functions); err == nil {
				break
			}
		}
	}
	return err
}

// Files lists what a library may be called on this system. The versions are those of its ELF name.
func Files(name string, versions ...string) []string {
	var files []string
	switch runtime.GOOS {
	case "windows":
		files = []string{"lib" + name + ".dll", name + ".dll"}
		for _, version := range versions {
			files = append(files, "lib"+name+"-"+version+".dll")
		}
	case "darwin":
		// Homebrew and MacPorts lie outside the loader's path.
		for _, folder := range []string{"/opt/homebrew/lib/", "/usr/local/lib/", "/opt/local/lib/", ""} {
			files = append(files, folder+"lib"+name+".dylib")
		}
	default:
		for _, version := range versions {
			files = append(files, "lib"+name+".so."+version)
		}
		files = append(files, "lib"+name+".so")
	}
	return files
}
