//go:build !windows

package recording

import (
	"os"
	"syscall"
)

var diskFullCodes = []syscall.Errno{syscall.ENOSPC, syscall.EDQUOT}

// createScratch returns a file with no name, which even a crash cannot leave behind.
func createScratch() (*os.File, error) {
	file, err := os.CreateTemp("", "pdtdesk-")
	if err != nil {
		return nil, err
	}
	if err := os.Remove(file.Name()); err != nil {
		_ = file.Close()
		return nil, err
	}
	return file, nil
}
