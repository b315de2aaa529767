//go:build unix

package live

import "syscall"

const errRefused = syscall.ECONNREFUSED
