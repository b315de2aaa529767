// Package translations holds the Chinese interface: TOML files that map English text to Chinese.
package translations

import "embed"

// Chinese has a file for each kind of text.
//
//go:embed *.toml
var Chinese embed.FS
