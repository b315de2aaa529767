//go:build unix

package vocoder

import "os/exec"

func hideWindow(*exec.Cmd) {}
