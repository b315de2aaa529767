package cli

import (
	"context"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
	"github.com/spf13/pflag"

	"pdtdesk/app/internal/version"
)

// manPagesCommand serves the packages, whose pages thus never differ from --help.
func manPagesCommand() *cobra.Command {
	command := &cobra.Command{Use: "man-pages DIR", Short: "Write a man page for each command", Hidden: true, Args: oneArgument("DIR")}
	command.RunE = failing(func(_ context.Context, args []string) error {
		root := command.Root()
		root.DisableAutoGenTag = true
		escapeHelp(root)
		return doc.GenManTree(root, &doc.GenManHeader{Section: "1", Source: "PDT Desk " + version.Version, Manual: "PDT Desk"}, args[0])
	})
	return command
}

// escapeHelp keeps the help from being read as Markdown, to which the * and # of a dialling mean something.
func escapeHelp(command *cobra.Command) {
	escape := strings.NewReplacer(`\`, `\\`, "*", `\*`, "_", `\_`, "#", `\#`, "<", `\<`, "[", `\[`).Replace
	command.Short, command.Long = escape(command.Short), escape(command.Long)
	command.LocalFlags().VisitAll(func(flag *pflag.Flag) { flag.Usage = escape(flag.Usage) })
	for _, child := range command.Commands() {
		escapeHelp(child)
	}
}
