package content

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// readSentence reads a position from an NMEA 0183 RMC sentence that has a fix and a right checksum.
func readSentence(data []byte) *Position {
	line, marked := strings.CutPrefix(string(data), "$")
	body, checksum, _ := strings.Cut(line, "*")
	var sum byte
	for _, b := range []byte(body) {
		sum ^= b
	}
	fields := strings.Split(body, ",")
	if !marked || !strings.HasPrefix(strings.ToUpper(checksum), fmt.Sprintf("%02X", sum)) ||
		len(fields) < 7 || !strings.HasSuffix(fields[0], "RMC") || fields[2] != "A" {
		return nil
	}
	return Position{sentenceAngle(fields[3], fields[4], "N", "S"), sentenceAngle(fields[5], fields[6], "E", "W")}.fix()
}

// sentenceAngle reads degrees and minutes, written dddmm.mmmm. What it cannot read is NaN.
func sentenceAngle(text, side, positive, negative string) float64 {
	value, err := strconv.ParseFloat(text, 64)
	minutes := math.Mod(value, 100)
	if err != nil || value < 0 || minutes >= 60 || side != positive && side != negative {
		return math.NaN()
	}
	degrees := math.Floor(value/100) + minutes/60
	if side == negative {
		return -degrees
	}
	return degrees
}
