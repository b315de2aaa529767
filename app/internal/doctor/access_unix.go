//go:build unix

package doctor

import (
	"os/user"
	"strconv"

	"golang.org/x/sys/unix"
)

// access tells whether this user may open a device, and which group to join if not.
func access(name string) (group string, err error) {
	var info unix.Stat_t
	group = "dialout"
	// Nobody should be told to join root's.
	if unix.Stat(name, &info) == nil && info.Gid != 0 {
		if owner, err := user.LookupGroupId(strconv.Itoa(int(info.Gid))); err == nil {
			group = owner.Name
		}
	}
	return group, unix.Access(name, unix.R_OK|unix.W_OK)
}
