package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// usage is what one run of a program took, and what it printed.
type usage struct {
	seconds, megabytes float64
	output             string
}

// run gives a program its standard input from feed, if any, and then also measures its memory.
func run(feed func(io.Writer) error, program string, args ...string) (u usage, err error) {
	var output, complaints bytes.Buffer
	command := exec.Command(program, args...)
	command.Stdout, command.Stderr = &output, &complaints
	input, err := command.StdinPipe()
	if err != nil {
		return u, err
	}
	if err := command.Start(); err != nil {
		return u, err
	}
	if feed != nil {
		if err = feed(input); err == nil {
			u.megabytes, err = peakMegabytes(command.Process.Pid)
		}
	}
	_ = input.Close()
	if err := command.Wait(); err != nil {
		return u, fmt.Errorf("%s: %w\n%s", command, err, &complaints)
	}
	u.seconds, u.output = (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds(), output.String()
	return u, err
}

// peakMegabytes asks while the program runs, because the figure given at exit includes its parent's.
func peakMegabytes(pid int) (float64, error) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	match := regexp.MustCompile(`VmHWM:\s*(\d+) kB`).FindSubmatch(status)
	if match == nil {
		return 0, fmt.Errorf("memory can be measured only on Linux: %w", err)
	}
	kilobytes, err := strconv.ParseFloat(string(match[1]), 64)
	return kilobytes * 1024 / 1e6, err
}

// median runs a program three times. One that times itself prints its seconds and nothing else.
func median(timesItself bool, program string, args ...string) (usage, error) {
	runs := make([]usage, 3)
	for i := range runs {
		u, err := run(nil, program, args...)
		if err == nil && timesItself {
			u.seconds, err = strconv.ParseFloat(strings.TrimSpace(u.output), 64)
		}
		if runs[i] = u; err != nil {
			return u, err
		}
	}
	slices.SortFunc(runs, func(a, b usage) int { return int(1e6 * (a.seconds - b.seconds)) })
	return runs[1], nil
}

// bursts adds up the counts in the summary that pdtctl ends with, to show that the work was done.
func (u usage) bursts() (total int) {
	for _, match := range regexp.MustCompile(`bursts (\d+)`).FindAllStringSubmatch(u.output, -1) {
		count, _ := strconv.Atoi(match[1])
		total += count
	}
	return total
}
