// Package voices holds the demo's synthesised speech, as clear Codec2 bursts of 27 bytes.
package voices

import "embed"

//go:generate go run ./generate

// Extension ends the name of each clip.
const Extension = ".frames"

// Files holds the clips.
//
//go:embed *.frames
var Files embed.FS
