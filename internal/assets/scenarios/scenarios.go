// Package scenarios holds the built-in scenarios, and the networks that they extend.
package scenarios

import (
	"embed"
	"io/fs"
	"path"
	"strings"
)

// A file's name starts with a number, which orders it and is no part of the scenario's name.
//
//go:embed *.toml networks/*.toml drills/*.toml
var files embed.FS

func nameOf(file string) string {
	return strings.TrimLeft(strings.TrimSuffix(path.Base(file), ".toml"), "0123456789-")
}

func list(pattern string) (names []string) {
	paths, _ := fs.Glob(files, pattern)
	for _, file := range paths {
		names = append(names, nameOf(file))
	}
	return names
}

// Names lists the scenarios.
func Names() []string { return list("*.toml") }

// Networks lists the networks.
func Networks() []string { return list("networks/*.toml") }

// Drills lists the scenarios that have tasks.
func Drills() []string { return list("drills/*.toml") }

// Text returns a scenario, a network or a drill.
func Text(name string) (string, bool) {
	top, _ := fs.Glob(files, "*.toml")
	below, _ := fs.Glob(files, "*/*.toml")
	for _, file := range append(top, below...) {
		if strings.EqualFold(nameOf(file), name) {
			text, err := files.ReadFile(file)
			return string(text), err == nil
		}
	}
	return "", false
}
