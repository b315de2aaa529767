// Generate writes the demo's voices into the current folder. It needs espeak-ng and libcodec2.
package main

import (
	"fmt"
	"log"
	"os"
	"slices"

	"pdtdesk/internal/assets/voices"
	"pdtdesk/internal/audio/espeak"
	"pdtdesk/internal/audio/vocoder"
)

var (
	commander  = espeak.Voice{Name: espeak.Mandarin + "+m3", Pitch: 40, Speed: 180}
	teamOne    = espeak.Voice{Name: espeak.Mandarin + "+m1", Pitch: 55, Speed: 180}
	boat       = espeak.Voice{Name: espeak.Mandarin + "+m7", Pitch: 48, Speed: 180}
	sinking    = espeak.Voice{Name: boat.Name, Pitch: 65, Speed: 222}
	medic      = espeak.Voice{Name: espeak.Mandarin + "+f2", Pitch: 50, Speed: 190}
	dispatcher = espeak.Voice{Name: espeak.Mandarin + "+f4", Pitch: 45, Speed: 175}
	technician = espeak.Voice{Name: "en-gb", Pitch: 45, Speed: 160}
)

var clips = []struct {
	name  string
	voice espeak.Voice
	words string
}{
	{"muster", commander, "各组注意，河堤出现管涌"},
	{"copy", teamOne, "一组收到，马上出发"},
	{"ask-boat", commander, "冲锋舟，报告伤员情况"},
	{"boat-reply", boat, "两名伤员，正在靠岸"},
	{"mayday", sinking, "紧急呼叫，冲锋舟进水，请求支援"},
	{"ambulance", medic, "救护车已出发，正在通过南桥"},
	{"stand-down", commander, "演练结束，各组清点人员"},
	{"answer", dispatcher, "调度台收到，请讲"},
	{"radio-check", technician, "radio check, loud and clear"},
}

func main() {
	for _, clip := range clips {
		if err := write(clip.name, clip.voice, clip.words); err != nil {
			log.Fatalf("%s: %v", clip.name, err)
		}
	}
}

func write(name string, voice espeak.Voice, words string) error {
	speech, err := voice.Say(words)
	if err != nil {
		return err
	}
	codec, err := vocoder.OpenCodec2()
	if err != nil {
		return err
	}
	defer codec.Close()

	// The codec runs about 20 ms behind, and must be flushed.
	speech = append(speech, make([]int16, vocoder.Rate/50)...)
	var data []byte
	for part := range slices.Chunk(speech, vocoder.BurstSamples) {
		var pcm vocoder.PCM
		copy(pcm[:], part)
		frames, err := codec.Encode(&pcm, false)
		if err != nil {
			return err
		}
		data = append(data, frames[:]...)
	}
	fmt.Printf("%s: %.2f s\n", name, float64(len(speech))/vocoder.Rate)
	return os.WriteFile(name+voices.Extension, data, 0o644)
}
