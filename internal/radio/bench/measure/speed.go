package main

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"pdtdesk/internal/radio/modem"
	"pdtdesk/internal/radio/scene"
	"pdtdesk/internal/stack/pdt/burst"
)

const (
	audioRate, audioRepeats = 48_000, 15
	bandRate, bandCarriers  = 2.4e6, 16
	bandLength              = 10 * time.Second
)

type speed struct {
	pdtctl, peers, audio string
	// dsdccCores is what one libdsdcc decoder takes of a core.
	dsdccCores float64
}

func (s *speed) measure(v *verdicts) error {
	dir, err := os.MkdirTemp("", "pdtdesk-bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	if err := s.oneChannel(v, filepath.Join(dir, "audio.dis")); err != nil {
		return err
	}
	if err := s.wholeBand(v, filepath.Join(dir, "band.cu8")); err != nil {
		return err
	}
	return s.memory(v)
}

// repeaterAudio stands in for the recording: twenty seconds of calls in slot 2.
func repeaterAudio() (raw []byte) {
	m := modem.NewModulator(scene.Syncs, audioRate/modem.SymbolRate)
	traffic := scene.Downlink(scene.Repeat(nil, scene.Call(1001, 101, 20)))
	for i := range int(20 * time.Second / burst.SlotTime) {
		slot := traffic(i)
		for _, hz := range m.Frequency(slot.CACH, slot.Burst) {
			raw = binary.LittleEndian.AppendUint16(raw, uint16(int16(5*hz)))
		}
	}
	return raw
}

func (s *speed) oneChannel(v *verdicts, path string) error {
	name := filepath.Base(s.audio)
	raw, err := os.ReadFile(s.audio)
	if errors.Is(err, fs.ErrNotExist) {
		raw, name, err = repeaterAudio(), "a synthetic repeater", nil
	}
	if err != nil {
		return err
	}
	if err := os.WriteFile(path, bytes.Repeat(raw, audioRepeats), 0o600); err != nil {
		return err
	}
	theirs, err := median(true, s.peers, "dsdcc", path)
	if err != nil {
		return err
	}
	ours, err := median(false, s.pdtctl, "decode", path)
	if err != nil {
		return err
	}
	length := float64(audioRepeats*len(raw)/2) / audioRate
	s.dsdccCores = theirs.seconds / length
	table(fmt.Sprintf("Discriminator audio: %.0f s, from %s", length, name), "Decoder", "CPU seconds", "Times real time")
	row("libdsdcc, in memory", fmt.Sprintf("%.2f", theirs.seconds), fmt.Sprintf("%.0f", length/theirs.seconds))
	row("pdtctl decode, whole process", fmt.Sprintf("%.2f", ours.seconds), fmt.Sprintf("%.0f", length/ours.seconds))
	v.add(theirs.seconds >= 2*ours.seconds && heardAll(ours, length), "Audio at twice libdsdcc's speed", "%.1f times", theirs.seconds/ours.seconds)
	return nil
}

func heardAll(u usage, carrierSeconds float64) bool {
	return float64(u.bursts()) >= 0.99*carrierSeconds/burst.SlotTime.Seconds()
}

func decodeBand(source string) []string {
	return []string{"decode", "--format", "cu8", "--rate", fmt.Sprint(int(bandRate)), "--center", "383M", source}
}

func weakBand(carriers int, ebN0 float64) scene.Scene {
	s := scene.Busy(bandRate, carriers)
	for i := range s.Carriers {
		s.Carriers[i].EbN0 = ebN0
	}
	return s
}

func (s *speed) timeBand(band scene.Scene, path string) (usage, error) {
	file, err := os.Create(path)
	if err != nil {
		return usage{}, err
	}
	if err := errors.Join(band.Start().WriteCU8(file, bandLength), file.Close()); err != nil {
		return usage{}, err
	}
	return median(false, s.pdtctl, decodeBand(path)...)
}

func (s *speed) wholeBand(v *verdicts, path string) error {
	ours, err := s.timeBand(scene.Busy(bandRate, bandCarriers), path)
	if err != nil {
		return err
	}
	bank, err := median(true, s.peers, "bank", path)
	if err != nil {
		return err
	}
	length := bandLength.Seconds()
	theirs := bank.seconds/length + bandCarriers*s.dsdccCores
	table("2.4 MS/s for 10 s", "Decoder", "Band", "Cores", "Bursts")
	row(fmt.Sprintf("liquid-dsp's bank (%.3f) and 16 libdsdcc decoders", bank.seconds/length), "16 busy carriers", fmt.Sprintf("%.3f", theirs), "")
	show := func(band string, u usage) {
		row("pdtctl decode, whole process", band, fmt.Sprintf("%.3f", u.seconds/length), fmt.Sprint(u.bursts()))
	}
	show("16 busy carriers", ours)
	v.add(ours.seconds/length <= theirs && heardAll(ours, bandCarriers*length), "16 carriers in no more CPU than the baseline", "%.3f of a core against %.3f", ours.seconds/length, theirs)
	for _, other := range []struct {
		name string
		band scene.Scene
	}{
		{"noise alone", scene.Scene{Rate: bandRate}},
		{"16 carriers at 2 dB", weakBand(bandCarriers, 2)},
		{"64 carriers at -1 dB", weakBand(64, -1)},
	} {
		u, err := s.timeBand(other.band, path)
		if err != nil {
			return err
		}
		show(other.name, u)
	}
	return nil
}

func (s *speed) memory(v *verdicts) error {
	table("Memory, 16 busy carriers on standard input", "Length", "Peak resident MB", "Bursts")
	var peaks []float64
	complete := true
	for _, length := range []time.Duration{2 * bandLength, 20 * bandLength} {
		u, err := run(func(w io.Writer) error { return scene.Busy(bandRate, bandCarriers).Start().WriteCU8(w, length) }, s.pdtctl, decodeBand("-")...)
		if err != nil {
			return err
		}
		peaks, complete = append(peaks, u.megabytes), complete && heardAll(u, bandCarriers*length.Seconds())
		row(fmt.Sprintf("%.0f s", length.Seconds()), fmt.Sprintf("%.0f", u.megabytes), fmt.Sprint(u.bursts()))
	}
	v.add(complete && peaks[1] < 150 && peaks[1] < 1.2*peaks[0], "Under 150 MB, and within 20% over ten times the length", "%.0f MB, then %.0f MB", peaks[0], peaks[1])
	return nil
}
