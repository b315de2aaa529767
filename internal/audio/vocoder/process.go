package vocoder

import (
	"bufio"
	"io"
	"os/exec"
	"strings"
	"time"
)

// process is one run of a plug-in. Its own goroutine does the reading and writing, which may block.
type process struct {
	command *exec.Cmd
	pipes   [2]io.Closer
	// requests takes a line when no reply is owed.
	requests chan string
	// replies gives the greeting, then a line for each request. It closes when the program fails.
	replies chan string
	// owedSince is when the awaited line was asked for, or zero.
	owedSince time.Time
	greeted   bool
}

func startProcess(path string) (*process, error) {
	command := exec.Command(path)
	hideWindow(command)
	in, err := command.StdinPipe()
	if err != nil {
		return nil, err
	}
	out, err := command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := command.Start(); err != nil {
		return nil, err
	}
	p := &process{
		command: command, pipes: [2]io.Closer{in, out},
		requests: make(chan string, 1), replies: make(chan string, 1), owedSince: time.Now(),
	}
	go p.converse(in, out)
	return p, nil
}

func (p *process) converse(in io.Writer, out io.Reader) {
	defer close(p.replies)
	lines := bufio.NewScanner(out)
	lines.Buffer(nil, longestLine)
	for lines.Scan() {
		p.replies <- strings.TrimSpace(lines.Text())
		request, ok := <-p.requests
		if !ok {
			return
		}
		if _, err := io.WriteString(in, request); err != nil {
			return
		}
	}
}

func (p *process) ask(request string) {
	p.owedSince = time.Now()
	p.requests <- request
}

// await returns the line that is owed, io.EOF if the program has failed, or errLate.
func (p *process) await(deadline time.Time) (string, error) {
	var line string
	var ok bool
	select {
	case line, ok = <-p.replies:
	case <-time.After(time.Until(deadline)):
		// On a busy machine both may be ready.
		if len(p.replies) == 0 {
			return "", errLate
		}
		line, ok = <-p.replies
	}
	if !ok {
		return "", io.EOF
	}
	p.owedSince = time.Time{}
	return line, nil
}

// stop closes the program's input, and kills it if it does not take the hint.
func (p *process) stop() {
	const grace = 200 * time.Millisecond
	close(p.requests)
	for _, pipe := range p.pipes {
		_ = pipe.Close()
	}
	killer := time.AfterFunc(grace, func() { _ = p.command.Process.Kill() })
	defer killer.Stop()
	_ = p.command.Wait()
}
