package gbk

import (
	"testing"

	"pgregory.net/rapid"
)

func TestEverydayGBKIsNeverTakenForUTF8(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var data []byte
		for range rapid.IntRange(1, 4).Draw(t, "characters") {
			data = append(data, rapid.ByteRange(0xD8, 0xF7).Draw(t, "row"), rapid.ByteRange(0xA1, 0xFE).Draw(t, "cell"))
		}
		if text, valid := Decode(string(data)); !valid || Encode(text) != string(data) {
			t.Fatalf("% X is read as %q", data, text)
		}
	})
	for data, want := range map[string]string{"\xC4\xE3\xBA\xC3": "你好", "你好": "你好", "已到达, over": "已到达, over", "\xC1\xAA\xCD\xA8": "联通"} {
		if got, valid := Decode(data); got != want || !valid {
			t.Errorf("%q, want %q", got, want)
		}
	}
}
