package audiotest

import (
	"encoding/binary"
	"os/exec"
	"sync"
	"time"

	"pdtdesk/internal/audio/vocoder"
)

// Recording is the sound at one of the rig's devices, at 8 kHz.
type Recording struct {
	command *exec.Cmd

	mutex sync.Mutex
	data  []byte
	began time.Time
}

// Record starts to record the speaker, and returns once sound is flowing.
func (r *Rig) Record() *Recording { return r.record(Speaker) }

// RecordMicrophone records what reaches the microphone, for Delay.
func (r *Rig) RecordMicrophone() *Recording { return r.record(Microphone) }

func (r *Rig) record(device string) *Recording {
	r.t.Helper()
	recording := &Recording{command: r.pacat("--record", "--device", device+".monitor", "--latency-msec=10")}
	recording.command.Stdout = (*recordingWriter)(recording)
	if err := recording.command.Start(); err != nil {
		r.t.Fatal(err)
	}
	r.t.Cleanup(func() { recording.Stop() })
	Await(r.t, "the recording to start", func() bool { return len(recording.Samples()) > 0 })
	return recording
}

type recordingWriter Recording

func (w *recordingWriter) Write(data []byte) (int, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.data = append(w.data, data...)
	// The block that came soonest dates the recording best.
	began := time.Now().Add(-time.Duration(len(w.data)/2) * time.Second / vocoder.Rate)
	if w.began.IsZero() || began.Before(w.began) {
		w.began = began
	}
	return len(data), nil
}

// Samples returns what has been recorded so far.
func (r *Recording) Samples() []int16 {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	samples := make([]int16, len(r.data)/2)
	for i := range samples {
		samples[i] = int16(binary.LittleEndian.Uint16(r.data[2*i:]))
	}
	return samples
}

// Stop ends the recording, and returns it.
func (r *Recording) Stop() []int16 {
	_ = r.command.Process.Kill()
	_ = r.command.Wait()
	return r.Samples()
}

// Delay stops both recordings, and tells how long speech took from the one to the other.
func Delay(speech []int16, mouth, ear *Recording) (delay time.Duration, likeness float64) {
	spoken, played := mouth.Stop(), ear.Stop()
	_, said := Match(speech, spoken)
	likeness, heard := Match(speech, played)
	return ear.began.Add(heard).Sub(mouth.began.Add(said)), likeness
}
