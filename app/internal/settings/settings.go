// Package settings keeps the window's settings in a TOML file.
package settings

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/BurntSushi/toml"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/textfile"
)

// The themes.
const (
	Dark  = "dark"
	Light = "light"
)

// Settings is the file. Its keys are a promise to users: add, never change. Empty means the default.
type Settings struct {
	Language string   `toml:"language"`
	Theme    string   `toml:"theme"`
	Profile  string   `toml:"profile"`
	Plan     string   `toml:"plan"`
	Receiver Receiver `toml:"receiver"`
	Sound    Sound    `toml:"sound"`
	Messages Messages `toml:"messages"`
	Serial   Serial   `toml:"serial"`
	BeiDou   BeiDou   `toml:"beidou"`
	Position Position `toml:"position"`
	Class    Class    `toml:"class"`
}

// Class is how the user last joined one, and the port on which they last held one.
type Class struct {
	Address string `toml:"address"`
	Name    string `toml:"name"`
	Port    int    `toml:"port"`
}

// Serial is the radio on a cable.
type Serial struct {
	Connected bool   `toml:"connected"`
	Port      string `toml:"port"`
	// Baud is tried first, and Number is the radio's own.
	Baud   int    `toml:"baud"`
	Number string `toml:"number"`
	// SoundIn and SoundOut are the devices that are wired to the radio. With none, its own speaker and microphone serve.
	SoundIn  string `toml:"sound_in"`
	SoundOut string `toml:"sound_out"`
}

// Sound is how calls are heard and spoken.
type Sound struct {
	Microphone string `toml:"microphone"`
	Speaker    string `toml:"speaker"`
	// Volume is a percentage.
	Volume *int `toml:"volume"`
	// KeepNoise and KeepEcho switch the microphone's processing off.
	KeepNoise  bool   `toml:"keep_noise"`
	KeepEcho   bool   `toml:"keep_echo"`
	FootSwitch string `toml:"foot_switch"`
	Plugin     string `toml:"plugin"`
	// Keys open the end-to-end encryption of emulated radios.
	Keys []string `toml:"keys"`

	MonitorSilent bool `toml:"monitor_silent"`
	// Muted and Priority are the addresses of talkgroups, for the Monitor.
	Muted    []numbering.Address `toml:"muted"`
	Priority []numbering.Address `toml:"priority"`
}

// Loudness returns the volume, from 0 to 1.
func (s Sound) Loudness() float64 {
	if s.Volume == nil {
		return 0.8
	}
	return float64(min(max(*s.Volume, 0), 100)) / 100
}

// Receiver is how the live source was last opened. The bias tee is left out on purpose: it puts
// power on the antenna socket, so it is asked for each time.
type Receiver struct {
	Server   string   `toml:"server"`
	Rate     float64  `toml:"rate"`
	CentreHz float64  `toml:"centre_hz"`
	GainDB   *float64 `toml:"gain_db"`
	PPM      int      `toml:"ppm"`
}

// Path returns the file of a data folder's settings.
func Path(dir string) string { return filepath.Join(dir, "settings.toml") }

// Exist reports whether settings have ever been saved in a data folder.
func Exist(dir string) bool {
	_, err := os.Stat(Path(dir))
	return err == nil
}

// Read returns the settings of a data folder, or the defaults where it has none.
func Read(dir string) (s Settings, err error) {
	text, err := textfile.ReadTOML(Path(dir))
	if errors.Is(err, os.ErrNotExist) {
		return s, nil
	} else if err == nil {
		_, err = toml.Decode(text, &s)
	}
	if err != nil {
		return Settings{}, err
	}
	s.Language, s.Theme = strings.ToLower(strings.TrimSpace(s.Language)), strings.ToLower(strings.TrimSpace(s.Theme))
	return s, nil
}

// Load is Read for a program that will save. A file that cannot be read is set aside, not lost, and
// the defaults come back beside the error.
func Load(dir string) (Settings, error) {
	s, err := Read(dir)
	if aside := Path(dir) + ".damaged"; err != nil {
		err = errors.Join(fault.New(err, "the settings cannot be read, and are kept as %s: %v", aside, err), os.Rename(Path(dir), aside))
	}
	return s, err
}

// Save writes the settings of a data folder.
func (s Settings) Save(dir string) error {
	text, err := toml.Marshal(s)
	if err != nil {
		return err
	}
	return textfile.Replace(Path(dir), func(file *os.File) error {
		_, err := file.Write(text)
		return err
	})
}
