// Exampleplugin is a vocoder plug-in to copy from: see docs/vocoder-plugin.md. Its codec is a toy
// of its own. It is not NVOC, and cannot play a real network's calls.
package main

import (
	"bufio"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"io"
	"log"
	"os"
	"slices"
	"strings"
)

const burstFrames = 3

func main() {
	if err := serve(os.Stdin, os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func serve(in io.Reader, out io.Writer) error {
	fmt.Fprintln(out, "PDT-VOCODER 1 both Example LPC (not NVOC)")
	var c codec
	requests := bufio.NewScanner(in)
	for requests.Scan() {
		reply, ok := c.answer(strings.Fields(requests.Text()))
		if !ok {
			return fmt.Errorf("unknown request %.40q", requests.Text())
		}
		fmt.Fprintln(out, reply)
	}
	return requests.Err()
}

func (c *codec) answer(request []string) (reply string, ok bool) {
	if len(request) != 3 {
		return "", false
	}
	verb, sealed := request[0], request[1] == "sealed"
	data, err := hex.DecodeString(request[2])
	var result []byte
	switch {
	case err != nil:
		return "", false
	case verb == "ENCODE" && len(data) == burstFrames*frameSamples*2:
		for part := range slices.Chunk(data, frameSamples*2) {
			var samples speech
			for i := range samples {
				samples[i] = float64(int16(binary.LittleEndian.Uint16(part[2*i:])))
			}
			coded := c.analyse(&samples).pack(sealed)
			result = append(result, coded[:]...)
		}
		return fmt.Sprintf("FRAMES %x", result), true
	case verb == "DECODE" && len(data) == burstFrames*len(frame{}):
		for part := range slices.Chunk(data, len(frame{})) {
			m, intact := unpack(frame(part), sealed)
			if !intact {
				return "DAMAGED", true
			}
			for _, sample := range c.synthesise(m) {
				result = binary.LittleEndian.AppendUint16(result, uint16(int16(min(max(sample, -32767), 32767))))
			}
		}
		return fmt.Sprintf("PCM %x", result), true
	}
	return "", false
}
