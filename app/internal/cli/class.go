package cli

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/class/record"
	"pdtdesk/app/internal/class/results"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/sim/scenario"
)

func (s *session) classCommand() *cobra.Command {
	command := &cobra.Command{Use: "class", Short: "List the drills and past classes, and write their results"}
	command.AddCommand(s.resultsCommand(), &cobra.Command{
		Use: "drills", Short: "List the built-in drills", Args: cobra.NoArgs,
		Run: func(*cobra.Command, []string) {
			for _, sc := range scenario.Drills() {
				s.conclude(map[string]any{"name": sc.Name, "title": sc.Title, "title_zh": sc.TitleZH, "tasks": len(sc.Tasks)}, "%-18s %s", sc.Name, sc.Title)
			}
		},
	}, &cobra.Command{
		Use: "list", Short: "List the records of past classes and drills, the latest first", Args: cobra.NoArgs,
		Run: func(*cobra.Command, []string) {
			for _, path := range record.List(s.classFolder()) {
				start, _ := record.Describe(path)
				s.conclude(map[string]any{"start": start, "record": path}, "%s  %s", start.Format(time.DateTime), path)
			}
		},
	})
	return command
}

func (s *session) resultsCommand() *cobra.Command {
	var from, language, plugin string
	command := &cobra.Command{
		Use:     "results [FILE]",
		Short:   "Print each trainee's points, or write the results and the timeline to an .html or .xlsx file",
		Example: "  pdtctl class results\n  pdtctl class results --lang zh results.html",
		Args: func(command *cobra.Command, args []string) error {
			if language != words.English && language != words.Chinese {
				return errors.New("--lang takes en or zh")
			}
			return cobra.MaximumNArgs(1)(command, args)
		},
		RunE: failing(func(ctx context.Context, args []string) error {
			if all := record.List(s.classFolder()); from == "" && len(all) == 0 {
				return fmt.Errorf("there is no record of a class in %s", s.classFolder())
			} else if from == "" {
				from = all[0]
			}
			if len(args) == 0 {
				return s.printPoints(from)
			}
			defer words.Use(words.Language())
			words.Use(language)
			err := results.Save(ctx, from, args[0], plugin)
			if err == nil {
				s.conclude(map[string]any{"event": "results", "file": args[0]}, "Wrote %s.", args[0])
			}
			return err
		}),
	}
	command.Flags().StringVar(&from, "record", "", "the class's record `FILE` (default: the latest)")
	command.Flags().StringVar(&language, "lang", words.English, "the `LANGUAGE` of the file: en or zh")
	command.Flags().StringVar(&plugin, "plugin", "", "the vocoder plug-in `PROGRAM` for speech that is not Codec2")
	return command
}

func (s *session) printPoints(path string) error {
	c, err := results.Read(path)
	for _, l := range c.Lessons {
		for _, r := range l.Results {
			points, most := record.Score(l.Tasks, r.Marks)
			s.conclude(map[string]any{
				"event": "result", "drill": l.Title, "number": r.Number, "name": r.Name, "present": r.Came, "points": points, "out_of": most, "turns": r.Turns, "messages": r.Messages,
			}, "%-36s %s %3d of %-3d %s", l.Title, r.Number, points, most, l.NameOf(r.Trainee))
		}
	}
	return err
}
