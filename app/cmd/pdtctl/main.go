// Pdtctl is PDT Desk's command line. It needs no display, graphics or sound library.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"pdtdesk/app/internal/cli"
	"pdtdesk/app/internal/crash"
	"pdtdesk/app/internal/options"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first interrupt asks for a clean end, and a second one is not caught.
	context.AfterFunc(ctx, stop)
	for _, report := range crash.News(options.DataDir(), "pdtctl") {
		fmt.Fprintln(os.Stderr, "pdtctl: an earlier run crashed; its report is", report)
	}
	cleanEnd := crash.Watch(options.DataDir(), "pdtctl")
	code := cli.Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	cleanEnd()
	os.Exit(code)
}
