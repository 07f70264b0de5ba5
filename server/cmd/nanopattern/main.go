// Nanopattern simulates pattern formation in a lattice gas, in the browser and on the command line.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/nanopattern/nanopattern/server/cmd/nanopattern/internal/cli"
)

// version is set by the linker in release archives.
var version string

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal asks for a tidy stop; a second one kills.
	context.AfterFunc(ctx, stop)
	os.Exit(cli.Execute(ctx, version, os.Args[1:], os.Stdout, os.Stderr))
}
