// Package sharedlib loads C libraries at run time, so that the programs start without them.
package sharedlib

import (
	"errors"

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
