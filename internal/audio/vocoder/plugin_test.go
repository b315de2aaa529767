//go:build unix

package vocoder_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"pdtdesk/internal/audio/audiotest"
	"pdtdesk/internal/audio/vocoder"
)

var patient = vocoder.Patience{Burst: time.Minute, Start: time.Minute, Hang: time.Minute}

const greet = "echo PDT-VOCODER 1 decode Test; "

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func script(t *testing.T, body string) string {
	path := filepath.Join(t.TempDir(), "plugin")
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+body+"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	return path
}

func start(t *testing.T, path string, patience vocoder.Patience) *vocoder.Plugin {
	plugin, err := vocoder.StartPlugin(path, patience)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = plugin.Close() })
	return plugin
}

// answer prints a burst whose every byte is the same.
func answer(hexByte string) string {
	return "echo PCM " + strings.Repeat(hexByte, 2*vocoder.BurstSamples)
}

func TestSpeechSurvivesTheExamplePlugin(t *testing.T) {
	plugin := start(t, audiotest.ExamplePlugin(t), patient)
	if want := (vocoder.PluginInfo{Name: "Example LPC (not NVOC)", CanEncode: true}); plugin.PluginInfo != want {
		t.Errorf("it introduces itself as %+v", plugin.PluginInfo)
	}
	foreign, _ := vocoder.Clip("copy", false)
	for _, frames := range foreign {
		if err := plugin.Decode(frames, false, new(vocoder.PCM)); !errors.Is(err, vocoder.ErrDamaged) || errors.Is(err, vocoder.ErrPlugin) {
			t.Fatalf("a Codec2 burst gives %v", err)
		}
	}
	expectSpeechSurvives(t, plugin)
}

func TestWhatIsNoPluginIsRefused(t *testing.T) {
	for name, path := range map[string]string{
		"missing":        filepath.Join(t.TempDir(), "absent"),
		"a folder":       t.TempDir(),
		"exits":          script(t, "exit 1"),
		"chatters":       script(t, "exec yes"),
		"a new protocol": script(t, "echo PDT-VOCODER 2 both Test"),
		"silent":         script(t, "exec sleep 600"),
	} {
		if _, err := vocoder.StartPlugin(path, vocoder.Patience{Start: 300 * time.Millisecond}); !errors.Is(err, vocoder.ErrPlugin) {
			t.Errorf("%s: %v", name, err)
		}
	}
	if codec, err := vocoder.StartPlugin(t.TempDir(), vocoder.RealTime); codec != nil || err == nil {
		t.Errorf("StartPlugin gives %v, %v", codec, err)
	}
}

func TestADecoderCannotEncode(t *testing.T) {
	plugin := start(t, script(t, greet+"read request"), patient)
	if _, err := plugin.Encode(new(vocoder.PCM), false); !errors.Is(err, vocoder.ErrCannotEncode) {
		t.Error(err)
	}
}

func TestAFailedPluginIsRunAgain(t *testing.T) {
	for name, misdeed := range map[string]string{
		"crash":        "exit 3",
		"hang":         "exec sleep 600",
		"garbage":      "echo PCM zz",
		"short":        "echo PCM 0101",
		"endless line": "exec cat /dev/zero",
	} {
		t.Run(name, func(t *testing.T) {
			path := script(t, greet+`while read request; do if [ -e "$0.ran" ]; then `+answer("01")+`; else : >"$0.ran"; `+misdeed+"; fi; done")
			plugin := start(t, path, vocoder.Patience{Burst: 50 * time.Millisecond, Start: time.Minute, Hang: time.Second})
			pcm := vocoder.PCM{9}
			if err := plugin.Decode(vocoder.Frames{1}, false, &pcm); !errors.Is(err, vocoder.ErrPlugin) || !errors.Is(err, vocoder.ErrDamaged) || pcm != (vocoder.PCM{}) {
				t.Fatalf("the failure gives %v", err)
			}
			audiotest.Await(t, "the plug-in to work", func() bool { return plugin.Decode(vocoder.Frames{1}, false, &pcm) == nil })
			if pcm[479] != 0x0101 {
				t.Errorf("it plays %#x", pcm[479])
			}
		})
	}
}

func TestALateReplyIsNotTakenForTheNext(t *testing.T) {
	path := script(t, greet+`read request; until [ -e "$0.go" ]; do sleep 0.01; done; `+answer("01")+"; while read request; do "+answer("02")+"; done")
	plugin := start(t, path, vocoder.Patience{Burst: 50 * time.Millisecond, Start: time.Minute, Hang: time.Minute})
	var pcm vocoder.PCM
	if err := plugin.Decode(vocoder.Frames{1}, false, &pcm); !errors.Is(err, vocoder.ErrDamaged) {
		t.Fatalf("a late burst gives %v", err)
	}
	if err := os.WriteFile(path+".go", nil, 0o600); err != nil {
		t.Fatal(err)
	}
	audiotest.Await(t, "a reply", func() bool { return plugin.Decode(vocoder.Frames{1}, false, &pcm) == nil })
	if pcm[0] != 0x0202 {
		t.Errorf("it plays %#x", pcm[0])
	}
}
