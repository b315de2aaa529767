package doctor

import (
	"errors"
	"io/fs"
	"slices"
	"strings"

	"pdtdesk/app/internal/words"
	"pdtdesk/internal/radio/port"
)

// serial opens no port, since that raises the lines that may key a radio.
func (e *examination) serial() Result {
	// A built-in port is seldom wired to anything, so it counts only if the settings name it.
	return e.ports(slices.DeleteFunc(port.List(), func(name string) bool { return strings.HasPrefix(name, "/dev/ttyS") }), access)
}

func (e *examination) ports(names []string, access func(name string) (group string, err error)) Result {
	s, listed := e.settings, slices.Clone(names)
	for name, used := range map[string]bool{s.Serial.Port: s.Serial.Connected, s.BeiDou.Port: s.BeiDou.Connected, s.Position.Port: true, s.Sound.FootSwitch: true} {
		if used && name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	var absent []string
	for _, name := range names {
		switch group, err := access(name); {
		case errors.Is(err, fs.ErrPermission):
			return failed(words.F("you may not open %s", name), e.by(
				words.F("Run: sudo usermod -aG %s $USER, then log out and in again.", group), "", words.F("Run: sudo dseditgroup -o edit -a $USER -t user %s", group)))
		case err != nil, e.system == "windows" && !slices.ContainsFunc(listed, func(port string) bool { return strings.EqualFold(port, name) }):
			absent = append(absent, name)
		}
	}
	plugIn := e.by(words.T("Plug the cable in. If its port comes and goes, remove the package brltty."),
		words.T("Plug the cable in, and install its driver (CH340, CP210x, PL2303 or FTDI) if Device Manager shows no COM port."),
		words.T("Plug the cable in, and install its driver if no port appears."))
	switch {
	case len(absent) > 0:
		return warning(words.F("the settings name %s, which is not there", strings.Join(absent, ", ")), plugIn)
	case len(names) == 0:
		return warning(words.T("none was found; only a radio, a BeiDou terminal or a foot switch on a cable needs one"), plugIn)
	}
	return fine(strings.Join(names, ", "))
}
