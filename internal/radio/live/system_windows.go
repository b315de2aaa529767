package live

import "syscall"

// errRefused is WSAECONNREFUSED, which syscall does not name.
const errRefused = syscall.Errno(10061)
