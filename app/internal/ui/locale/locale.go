// Package locale names a language where the system's locale is C, which Fyne reports as an error
// at every look. It imports only os and strings, so that it is set up before Fyne is.
package locale

import (
	"os"
	"strings"
)

func init() {
	for _, variable := range []string{"LC_ALL", "LC_MESSAGES", "LANG"} {
		name, _, _ := strings.Cut(os.Getenv(variable), ".")
		if name == "C" || name == "POSIX" {
			_ = os.Setenv(variable, "en_US.UTF-8") // at worst, Fyne complains
		}
	}
}
