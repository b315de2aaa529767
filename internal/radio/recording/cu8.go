package recording

// cu8Levels is quicker than converting, and its 1 kB stays in the cache.
var cu8Levels = func() (levels [256]float32) {
	for code := range levels {
		levels[code] = (float32(code) - unsigned8.zero) / unsigned8.fullScale
	}
	return levels
}()

// DecodeCU8 converts an RTL-SDR's unsigned I, Q bytes to samples whose full scale is 1. It fills
// dst[:len(src)/2], or all of dst if that is shorter, and does not allocate.
func DecodeCU8(dst []complex64, src []byte) {
	for len(dst) >= 4 && len(src) >= 8 {
		dst[0] = complex(cu8Levels[src[0]], cu8Levels[src[1]])
		dst[1] = complex(cu8Levels[src[2]], cu8Levels[src[3]])
		dst[2] = complex(cu8Levels[src[4]], cu8Levels[src[5]])
		dst[3] = complex(cu8Levels[src[6]], cu8Levels[src[7]])
		dst, src = dst[4:], src[8:]
	}
	for i := range min(len(dst), len(src)/2) {
		dst[i] = complex(cu8Levels[src[2*i]], cu8Levels[src[2*i+1]])
	}
}
