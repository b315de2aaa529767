//go:build !linux

package audiotest

import "os/exec"

func dieWithTest(*exec.Cmd) {}
