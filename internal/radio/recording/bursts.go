package recording

import (
	"encoding/binary"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/profile"
)

// holdsBursts looks for standard syncs at the stride of a burst. It waits on a stream only if
// patient, which is when nothing else gives the format.
func holdsBursts(in *input, patient bool) bool {
	return hasSyncs(in.headWhile(sniffBytes, func(head []byte) bool { return patient && !hasSyncs(head) }))
}

func hasSyncs(head []byte) bool {
	// The sync is bits 108 to 155, which end in byte 19.
	const syncEnd = 20
	syncs := 0
	for end := syncEnd; end <= len(head); end += burstBytes {
		middle := binary.BigEndian.Uint64(head[end-8:]) >> 4 & (1<<48 - 1)
		if kind, _ := profile.DMR().Syncs.Match(middle); kind != burst.VoiceEmbedded {
			syncs++
		}
	}
	// Noise matches once in 10^8 tries. Voice has a sync in every sixth burst, so a lone match
	// counts only in a file too short to be sure of a second.
	return syncs >= 2 || (syncs == 1 && len(head) < 18*burstBytes)
}
