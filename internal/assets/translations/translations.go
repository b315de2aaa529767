// Package translations holds the interface's Chinese, keyed by its English.
package translations

import (
	"embed"
	"io/fs"
	"strings"
	"sync"

	"github.com/BurntSushi/toml"
)

//go:embed *.toml
var files embed.FS

// Chinese returns the table, which must not be changed.
var Chinese = sync.OnceValue(func() map[string]string {
	table := map[string]string{}
	names, _ := fs.Glob(files, "*.toml")
	for _, name := range names {
		if _, err := toml.DecodeFS(files, name, &table); err != nil {
			panic(err) // the files are built in, and the tests read them
		}
	}
	return table
})

// Phrase translates fixed words, or one fixed word and a value. What it does not know stays as it is.
func Phrase(english string) string {
	if whole, ok := Chinese()[english]; ok {
		return whole
	}
	if word, value, _ := strings.Cut(english, " "); Chinese()[word] != "" {
		return Chinese()[word] + " " + value
	}
	return english
}
