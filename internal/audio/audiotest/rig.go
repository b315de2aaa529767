// Package audiotest gives tests a virtual microphone and speaker, speech to say, and a way to tell
// that it was heard.
package audiotest

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// The names of the rig's devices, as PortAudio lists them. They are also its defaults.
const (
	Microphone = "virtual_microphone"
	Speaker    = "virtual_speaker"
)

// patience allows for a very busy machine.
const patience = time.Minute

// alsaConfiguration replaces the system's, which hides any real sound card.
const alsaConfiguration = `
pcm.virtual_microphone { type asym; capture.pcm { type pulse; server "%[1]s"; device "virtual_microphone.monitor" } }
pcm.virtual_speaker { type asym; playback.pcm { type pulse; server "%[1]s"; device "virtual_speaker" } }
pcm.default { type asym; capture.pcm "virtual_microphone"; playback.pcm "virtual_speaker" }
`

// Rig is a private PulseAudio daemon with two null sinks.
type Rig struct {
	t      testing.TB
	folder string
	daemon *exec.Cmd
}

// Start runs a daemon until the test ends, and points this process and its children at it, so the
// test cannot be parallel. It skips the test without PulseAudio.
func Start(t testing.TB) *Rig {
	t.Helper()
	need(t, "pulseaudio", "pacat", "pactl")
	// The test's own folder may be too long a path for a socket.
	folder, err := os.MkdirTemp("", "pulse")
	if err != nil {
		t.Fatal(err)
	}
	r := &Rig{t: t, folder: folder}
	t.Cleanup(func() {
		r.Unplug()
		_ = os.RemoveAll(folder)
	})
	r.write("asound.conf", fmt.Sprintf(alsaConfiguration, r.server()))
	r.write("client.conf", "autospawn = no\nenable-shm = no\ncookie-file = "+filepath.Join(folder, "cookie")+"\n")
	for _, variable := range r.Environment() {
		name, value, _ := strings.Cut(variable, "=")
		t.Setenv(name, value)
	}
	r.Plug()
	return r
}

// Environment is what a program needs in its own to use the rig, if it does not inherit the test's.
func (r *Rig) Environment() []string {
	return []string{
		"ALSA_CONFIG_PATH=" + filepath.Join(r.folder, "asound.conf"),
		"PULSE_CLIENTCONFIG=" + filepath.Join(r.folder, "client.conf"),
		"PULSE_SERVER=" + r.server(),
		"JACK_NO_START_SERVER=1",
	}
}

func (r *Rig) socket() string { return filepath.Join(r.folder, "socket") }

func (r *Rig) server() string { return "unix:" + r.socket() }

func (r *Rig) write(name, text string) {
	if err := os.WriteFile(filepath.Join(r.folder, name), []byte(text), 0o600); err != nil {
		r.t.Fatal(err)
	}
}

// Plug starts the daemon again after Unplug.
func (r *Rig) Plug() {
	r.t.Helper()
	// Without norewinds an idle sink works two seconds ahead, and a new stream waits for it.
	const sink = "module-null-sink rate=48000 channels=1 norewinds=1 sink_name="
	r.daemon = exec.Command("pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no",
		"--disable-shm=yes", "--realtime=no", "--high-priority=no", "-L", sink+Microphone, "-L", sink+Speaker,
		"-L", "module-native-protocol-unix auth-anonymous=1 auth-cookie-enabled=0 socket="+r.socket())
	r.daemon.Env = append(os.Environ(), "HOME="+r.folder, "XDG_CONFIG_HOME="+r.folder, "XDG_RUNTIME_DIR="+r.folder,
		"PULSE_RUNTIME_PATH="+r.folder, "PULSE_STATE_PATH="+r.folder, "DBUS_SESSION_BUS_ADDRESS=disabled:")
	dieWithTest(r.daemon)
	if err := r.daemon.Start(); err != nil {
		r.t.Fatal(err)
	}
	Await(r.t, "PulseAudio to start", func() bool { return exec.Command("pactl", "--server", r.server(), "info").Run() == nil })
}

// Unplug kills the daemon, so that both devices vanish.
func (r *Rig) Unplug() {
	if r.daemon != nil && r.daemon.Process != nil {
		_ = r.daemon.Process.Kill()
		_ = r.daemon.Wait()
	}
	r.daemon = nil
}

func (r *Rig) pacat(arguments ...string) *exec.Cmd {
	command := exec.Command("pacat", append(arguments, "--server", r.server(), "--raw", "--format=s16le", "--rate=8000", "--channels=1")...)
	dieWithTest(command)
	return command
}

// Play sounds 8 kHz samples at the microphone, and returns when they have played. Any goroutine may call it.
func (r *Rig) Play(samples []int16) {
	r.t.Helper()
	data, _ := binary.Append(nil, binary.LittleEndian, samples)
	command := r.pacat("--playback", "--device", Microphone, "--latency-msec=300")
	command.Stdin = bytes.NewReader(data)
	if output, err := command.CombinedOutput(); err != nil {
		r.t.Errorf("pacat: %v: %s", err, output)
	}
}

// Say speaks words at the microphone, and returns their samples when they have played.
func (r *Rig) Say(words string) []int16 {
	r.t.Helper()
	samples := Speech(r.t, words)
	r.Play(samples)
	return samples
}

// Await polls until something is so, and fails the test after a minute.
func Await(t testing.TB, what string, so func() bool) {
	t.Helper()
	for start := time.Now(); !so(); time.Sleep(5 * time.Millisecond) {
		if time.Since(start) > patience {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}
