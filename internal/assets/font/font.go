// Package font holds the Chinese font, which many systems lack.
package font

import _ "embed"

// Chinese is Droid Sans Fallback. Its licence is beside it.
//
//go:embed DroidSansFallbackFull.ttf
var Chinese []byte
