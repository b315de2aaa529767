package vocoder

import (
	"io/fs"
	"slices"
	"strings"

	"pdtdesk/internal/assets/voices"
)

// Clips lists the names of the built-in voices.
func Clips() []string {
	names, _ := fs.Glob(voices.Files, "*"+voices.Extension)
	for i := range names {
		names[i] = strings.TrimSuffix(names[i], voices.Extension)
	}
	return names
}

// Clip returns the Codec2 bursts of a built-in voice. It needs no library.
func Clip(name string, sealed bool) ([]Frames, bool) {
	data, err := voices.Files.ReadFile(name + voices.Extension)
	if err != nil {
		return nil, false
	}
	var bursts []Frames
	for stored := range slices.Chunk(data, len(Frames{})) {
		payloads, _ := correct(Frames(stored), false)
		bursts = append(bursts, protect(payloads, sealed))
	}
	return bursts, true
}
