package recording

import (
	"crypto/rand"
	"os"
	"path/filepath"
	"syscall"
)

const (
	errorHandleDiskFull   = 39
	errorDiskFull         = 112
	fileFlagDeleteOnClose = 0x04000000
)

var diskFullCodes = []syscall.Errno{errorHandleDiskFull, errorDiskFull, syscall.ENOSPC}

// createScratch returns a file that the system removes, even after a crash.
func createScratch() (*os.File, error) {
	path := filepath.Join(os.TempDir(), "pdtdesk-"+rand.Text())
	return os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL|fileFlagDeleteOnClose, 0o600)
}
