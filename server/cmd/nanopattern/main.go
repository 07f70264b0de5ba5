// Nanopattern simulates pattern formation in a lattice gas, in the browser and on the command line.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/inconshreveable/mousetrap"

	"github.com/nanopattern/nanopattern/server/cmd/nanopattern/internal/cli"
)

// version is set by the linker in release archives.
var version string

func main() {
	ctx := handleSignals()
	if mousetrap.StartedByExplorer() {
		os.Exit(cli.ExecuteWithoutShell(ctx, version, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
	}
	os.Exit(cli.Execute(ctx, version, os.Args[1:], os.Stdout, os.Stderr))
}

// handleSignals returns a context that ends at the first signal to stop. A later one kills the program.
func handleSignals() context.Context {
	// A write to a closed pipe then fails, where it would kill the program before it had saved its files.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		// A hang-up never kills, since both the shell and the terminal send one.
		ctx, _ = signal.NotifyContext(ctx, syscall.SIGHUP)
	}
	// The timeout command sends its one signal twice, to the program and to its group.
	const sameSignal = 200 * time.Millisecond
	context.AfterFunc(ctx, func() { time.AfterFunc(sameSignal, stop) })
	return ctx
}
