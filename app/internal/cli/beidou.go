package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/storage"
	"pdtdesk/internal/textfile"
)

func (s *session) beidouCommand() *cobra.Command {
	command := &cobra.Command{
		Use: "beidou", Short: "Read, work or emulate a BeiDou short message terminal", Args: cobra.NoArgs,
		Long: "Read, work or emulate a BeiDou short message terminal, in the dialect of BD 430077.2 or those of modules on sale.\n" +
			"No real terminal has been tried.",
		RunE: func(*cobra.Command, []string) error {
			return errors.New("give one of decode, emulate, listen, send and status")
		},
	}
	t := &satelliteRun{session: s}
	command.AddCommand(s.sentencesCommand(), s.skyCommand(), t.sendCommand(), t.listenCommand(), t.statusCommand())
	return command
}

// dialectFlag is empty for any.
type dialectFlag struct{ beidou.Dialect }

func (d *dialectFlag) String() string { return string(d.Dialect) }
func (*dialectFlag) Type() string     { return "DIALECT" }

func (d *dialectFlag) Set(text string) error {
	if d.Dialect = beidou.Dialect(strings.ToLower(text)); d.Dialect == "any" || d.Dialect == "auto" {
		d.Dialect = ""
	} else if !slices.Contains(beidou.Dialects, d.Dialect) {
		return errors.New("give standard, module, bd2 or any")
	}
	return nil
}

// sentenceLog is a run of pdtctl beidou decode.
type sentenceLog struct {
	*session
	dialect dialectFlag
	// store is nil with no database.
	store              *storage.Session
	entries            []storage.Entry
	read, unknown, bad int
}

func (s *session) sentencesCommand() *cobra.Command {
	l := &sentenceLog{session: s}
	command := &cobra.Command{
		Use: "decode FILE", Short: "Explain each sentence of a serial log",
		Long: "Explain each sentence of a serial log, or of standard input for -. The log may be GBK, UTF-8 or UTF-16, and may hold\n" +
			"timestamps and NMEA. A bad line is reported, and reading goes on. With --db, its messages and positions are logged.",
		Example: "  pdtctl beidou decode serial.log\n  pdtctl beidou decode --json - < /dev/ttyUSB0",
		Args:    oneArgument("FILE"), RunE: failing(l.run),
	}
	command.Flags().Var(&l.dialect, "dialect", "settle what two dialects would read differently: standard, module or bd2")
	return command
}

func (l *sentenceLog) run(ctx context.Context, args []string) error {
	input, source := l.in, storage.Source{Name: args[0], Start: time.Now()}
	if args[0] != "-" {
		file, err := textfile.Open(args[0])
		if err != nil {
			return err
		}
		defer file.Close()
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			source.Start = info.ModTime()
		}
		input = file
	}
	if l.dbPath != "" {
		db, err := storage.Open(l.dbPath)
		if err != nil {
			return err
		}
		defer db.Close()
		if l.store, err = db.Begin(source); err != nil {
			return err
		}
	}
	err := l.scan(ctx, input)
	if l.store != nil {
		err = cmp.Or(err, l.store.Finish())
	}
	if fmt.Fprintf(l.errOut, "%d sentences read, %d of them unknown; %d bad.\n", l.read, l.unknown, l.bad); err == nil && l.read == 0 {
		return fmt.Errorf("%s holds no whole BeiDou or NMEA sentence", args[0])
	}
	return err
}

// scan reads apart from the rest, since a port may say nothing more when Ctrl-C comes.
func (l *sentenceLog) scan(ctx context.Context, input io.Reader) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	chunks, ended := make(chan []byte), make(chan error, 1)
	go func() {
		for input, err := textfile.Narrow(input), error(nil); err == nil; {
			chunk, n := make([]byte, 32<<10), 0
			n, err = input.Read(chunk)
			select {
			case chunks <- chunk[:n]:
			case <-ctx.Done():
				return
			}
			if err != nil {
				ended <- err
			}
		}
	}()
	scanner := &beidou.Scanner{Dialect: l.dialect.Dialect}
	each := func(line beidou.Line) { l.take(report.FromSentence(line, scanner.Number), line) }
	for {
		select {
		case chunk := <-chunks:
			scanner.Feed(0, chunk, each)
		case err := <-ended:
			if scanner.Flush(each); errors.Is(err, io.EOF) {
				err = nil
			}
			return cmp.Or(err, l.flush())
		case <-ctx.Done():
			return nil
		}
		if err := l.flush(); err != nil {
			return err
		}
	}
}

func (l *sentenceLog) take(s *report.Sentence, line beidou.Line) {
	if errors.Is(line.Err, beidou.ErrNoSentence) && strings.HasPrefix(strings.TrimPrefix(line.Raw, "\uFEFF"), "#") {
		return // a comment
	}
	if l.conclude(s, "%s", s.Line()); line.Sentence == nil {
		l.bad++
		return
	}
	if _, other := line.Sentence.(*beidou.Other); other && line.Dialect != "" {
		l.unknown++
	}
	if l.read++; l.store != nil && s.Record() != nil {
		l.entries = append(l.entries, report.Entry(&monitor.Message{}, s.Record()))
	}
}

func (l *sentenceLog) flush() (err error) {
	if len(l.entries) > 0 {
		err, l.entries = l.store.Add(l.entries), nil
	}
	return cmp.Or(err, l.out.Flush())
}
