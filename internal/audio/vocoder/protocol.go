package vocoder

import (
	"encoding/binary"
	"encoding/hex"
	"strings"
	"unicode"
)

// The lines of docs/vocoder-plugin.md.
const (
	greeting    = "PDT-VOCODER 1 "
	longestLine = 4096
	longestName = 60
)

// PluginInfo is what a plug-in says of itself.
type PluginInfo struct {
	Name      string
	CanEncode bool
}

func parseGreeting(line string) (PluginInfo, bool) {
	rest, greeted := strings.CutPrefix(line, greeting)
	ability, name, _ := strings.Cut(rest, " ")
	printable := []rune(strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return -1
		}
		return r
	}, name))
	name = strings.TrimSpace(string(printable[:min(len(printable), longestName)]))
	return PluginInfo{name, ability == "both"}, greeted && name != "" && (ability == "both" || ability == "decode")
}

func formatRequest(verb string, sealed bool, data []byte) string {
	mode := " clear "
	if sealed {
		mode = " sealed "
	}
	return verb + mode + hex.EncodeToString(data) + "\n"
}

// parseReply returns the data of a line, if it has the verb and the size.
func parseReply(line, verb string, size int) ([]byte, bool) {
	digits, ok := strings.CutPrefix(line, verb+" ")
	data, err := hex.DecodeString(digits)
	return data, ok && err == nil && len(data) == size
}

func pcmBytes(pcm *PCM) []byte {
	data, _ := binary.Append(nil, binary.LittleEndian, pcm[:])
	return data
}
