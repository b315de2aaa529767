// Package cli is the command line: a file for each command.
package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/version"
)

// The exit codes.
const (
	exitOK = iota
	exitFailed
	exitUsage
)

// failure marks an error of the input, as against one of usage.
type failure struct{ error }

// session is one run of the program.
type session struct {
	in             io.Reader
	out            *bufio.Writer
	rawOut, errOut io.Writer

	json   bool
	dbPath string
}

// Run runs pdtctl and returns its exit code.
func Run(ctx context.Context, args []string, in io.Reader, out, errOut io.Writer) int {
	s := &session{in: in, out: bufio.NewWriter(out), rawOut: out, errOut: errOut}
	root := &cobra.Command{
		Use: "pdtctl", Short: "PDT Desk on the command line", Version: version.Version,
		SilenceUsage: true, SilenceErrors: true,
	}
	root.PersistentFlags().BoolVar(&s.json, "json", false, "print one JSON object a line")
	root.PersistentFlags().StringVar(&s.dbPath, "db", "", "the log's database `FILE`")
	root.AddCommand(s.beidouCommand(), s.contactsCommand(), s.decodeCommand(), s.doctorCommand(), s.logCommand(), s.meshCommand(), s.mobileCommand(), s.numberCommand(), s.planCommand(),
		s.powerCommand(), s.programCommand(), s.radioCommand(), s.simCommand())
	root.AddCommand(s.classCommand(), s.joinCommand(), s.serveCommand())
	root.SetArgs(args)
	root.SetOut(s.out)
	root.SetErr(errOut)
	root.AddCommand(manPagesCommand())

	command, err := root.ExecuteContextC(ctx)
	if flushErr := s.out.Flush(); err == nil && flushErr != nil {
		err = failure{flushErr}
	}
	switch {
	case err == nil:
		return exitOK
	case errors.As(err, new(failure)):
		fmt.Fprintln(errOut, "pdtctl:", err)
		return exitFailed
	default:
		fmt.Fprintf(errOut, "pdtctl: %v\nSee %s --help.\n", err, command.CommandPath())
		return exitUsage
	}
}

// failing adapts the work of a command whose usage has been accepted.
func failing(run func(context.Context, []string) error) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, args []string) error {
		if err := run(command.Context(), args); err != nil {
			return failure{err}
		}
		return nil
	}
}

// oneArgument names the argument that a command lacks.
func oneArgument(name string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("give one %s, not %d", name, len(args))
		}
		return nil
	}
}

func (s *session) print(r *report.Record) {
	if s.json {
		fmt.Fprintf(s.out, "%s\n", r.JSON())
	} else {
		fmt.Fprintln(s.out, r.Line())
	}
}

// conclude prints a result: its keys as JSON, or else its words.
func (s *session) conclude(keys any, format string, values ...any) {
	if s.json {
		fmt.Fprintf(s.out, "%s\n", report.JSONLine(keys))
	} else {
		fmt.Fprintf(s.out, format+"\n", values...)
	}
}
