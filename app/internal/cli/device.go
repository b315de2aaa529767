package cli

import (
	"errors"
	"fmt"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"pdtdesk/internal/radio/port"
)

// devicePort is where an emulated device answers.
type devicePort struct {
	pty  bool
	port string
	rate int
}

func (d *devicePort) declare(command *cobra.Command, rate int) {
	flags := command.Flags()
	flags.BoolVar(&d.pty, "pty", false, "answer on a new virtual port")
	flags.StringVar(&d.port, "port", "", "answer on this serial `PORT`")
	flags.IntVar(&d.rate, "baud", rate, "the port's `RATE`")
}

func (d *devicePort) check(rates []int) error {
	if d.pty == (d.port != "") {
		return errors.New("give --pty or --port")
	}
	return checkRate(d.rate, rates)
}

func checkRate(rate int, rates []int) error {
	if !slices.Contains(rates, rate) {
		return fmt.Errorf("--baud takes one of %s", strings.Trim(fmt.Sprint(slices.Sorted(slices.Values(rates))), "[]"))
	}
	return nil
}

// open prints the port's path as the first line of output.
func (d *devicePort) open(s *session, welcome string) (p *port.Port, err error) {
	if d.pty {
		p, err = port.OpenVirtual()
	} else {
		p, err = port.Open(d.port, d.rate)
	}
	if err != nil {
		return nil, err
	}
	fmt.Fprintln(s.out, p.Name)
	if err := s.out.Flush(); err != nil {
		p.Close()
		return nil, err
	}
	fmt.Fprintln(s.errOut, welcome, "Ctrl-C stops it.")
	// A script may read the first line and no more, which must not stop the device.
	signal.Ignore(syscall.SIGPIPE)
	return p, nil
}
