// Pdtctl is PDT Desk's command line. It needs no display, graphics or sound library.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"pdtdesk/app/internal/cli"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first interrupt asks for a clean end, and a second one is not caught.
	context.AfterFunc(ctx, stop)
	os.Exit(cli.Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
