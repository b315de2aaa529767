// Package reference finds the outside recordings and vectors for tests. They belong to others,
// so they live in a folder named shared beside the checkout and are never copied into it.
package reference

import (
	"encoding/hex"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Root returns the top folder of the checkout.
func Root(tb testing.TB) string {
	tb.Helper()
	dir, err := os.Getwd()
	if err != nil {
		tb.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		if dir == filepath.Dir(dir) {
			tb.Fatal("no go.mod above the working directory")
		}
		dir = filepath.Dir(dir)
	}
}

// Path returns the path of a reference file. It skips the test where the whole folder is absent.
func Path(tb testing.TB, name string) string {
	tb.Helper()
	folder := filepath.Join(Root(tb), "..", "shared")
	if _, err := os.Stat(folder); err != nil {
		tb.Skipf("no reference material: %v", err)
	}
	return filepath.Join(folder, filepath.FromSlash(name))
}

// Read returns the contents of a reference file.
func Read(tb testing.TB, name string) []byte {
	tb.Helper()
	data, err := os.ReadFile(Path(tb, name))
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

// Table returns the rows of a tab-separated reference file, keyed by its header.
func Table(tb testing.TB, name string) []map[string]string {
	tb.Helper()
	lines := strings.Split(strings.TrimRight(string(Read(tb, name)), "\n"), "\n")
	header := strings.Split(lines[0], "\t")
	var rows []map[string]string
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, cell := range strings.SplitN(line, "\t", len(header)) {
			row[header[i]] = cell
		}
		rows = append(rows, row)
	}
	return rows
}

// Hex returns the bytes of a vector written in hexadecimal. Spaces are ignored.
func Hex(tb testing.TB, text string) []byte {
	tb.Helper()
	data, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		tb.Fatal(err)
	}
	return data
}
