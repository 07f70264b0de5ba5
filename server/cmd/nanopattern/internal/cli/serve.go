package cli

import (
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/url"
	"os"
	"runtime/debug"
	"time"

	"github.com/pkg/browser"
	"github.com/spf13/cobra"

	"github.com/nanopattern/nanopattern/server"
	"github.com/nanopattern/nanopattern/server/internal/address"
	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/sim"
)

type serveFlags struct {
	addr, logLevel           string
	open, classroom, logJSON bool
	options                  server.Options
	// The sizes, in the units of their flags.
	memory, upload, unpacked, message float64
}

func newServeCommand() *cobra.Command {
	var f serveFlags
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Serve the web app (the default command)",
		Long:  "Serve the web app, to this computer alone unless --classroom or --addr says otherwise.",
		Example: `  nanopattern serve --open
  nanopattern serve --classroom
  nanopattern serve --public-url https://example.org/nano/ --metrics`,
		Args: noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error { return f.serve(cmd) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.addr, "addr", "127.0.0.1:8080", "the `HOST:PORT` to listen on; port 0 picks a free one")
	flags.BoolVar(&f.open, "open", false, "open the page in a browser")
	flags.BoolVar(&f.classroom, "classroom", false, "listen on the local network, and print the addresses for students")
	flags.StringVar(&f.options.PublicURL, "public-url", "", "the `URL` that a proxy gives this server, for links and the Origin and Host checks")
	flags.BoolVar(&f.options.Metrics, "metrics", false, "serve Prometheus metrics at /metrics")
	flags.StringVar(&f.logLevel, "log-level", "info", "the least `LEVEL` to log: debug, info, warn or error")
	flags.BoolVar(&f.logJSON, "log-json", false, "log in JSON")
	f.addLimits(cmd)
	return cmd
}

func (f *serveFlags) addLimits(cmd *cobra.Command) {
	l := &f.options.Limits
	*l = l.OrDefault()
	f.memory, f.upload, f.unpacked = float64(l.Memory)/limit.MB, float64(l.Upload)/limit.MB, float64(l.Unpacked)/limit.MB
	f.message = float64(l.Message) / 1024
	numberFlag(cmd, &l.Runs, "max-runs", 1, 1e6, "live runs at once")
	numberFlag(cmd, &l.Viewers, "max-viewers", 1, 1e6, "open connections: runs' pages, followers and studies")
	numberFlag(cmd, &l.Size, "max-size", sim.Default().Size, 8192, "the side of the largest square lattice")
	numberFlag(cmd, &l.StepCost, "max-step-cost", 1e4, 1e12, "operations in one accepted move")
	numberFlag(cmd, &l.StudySteps, "max-study-steps", 1, maxCount, "steps in all the runs of one study")
	numberFlag(cmd, &f.memory, "max-memory", 16, 1e7, "MB for runs, studies and uploads together")
	numberFlag(cmd, &f.message, "max-message", 4, 1e5, "KB in one message")
	numberFlag(cmd, &l.MessageRate, "max-message-rate", 1, 1e6, "messages a second from one page")
	numberFlag(cmd, &f.upload, "max-upload", 0.001, 4096, "MB in an uploaded file")
	numberFlag(cmd, &f.unpacked, "max-unpacked", 0.001, 4096, "MB in an uploaded file once decompressed")
	cmd.Flags().DurationVar(&l.Linger, "linger", l.Linger, "the `TIME` that a run waits for a tab that has gone")
	cmd.Flags().DurationVar(&l.Idle, "idle", l.Idle, "the `TIME` that a run waits for a hidden tab")
}

// complete checks the flags that cobra cannot, and fills in the options.
func (f *serveFlags) complete(logs io.Writer) (public *url.URL, err error) {
	l := &f.options.Limits
	l.Memory, l.Upload, l.Unpacked = int64(f.memory*limit.MB), int64(f.upload*limit.MB), int64(f.unpacked*limit.MB)
	l.Message = int64(f.message * 1024)
	for name, wait := range map[string]time.Duration{"linger": l.Linger, "idle": l.Idle} {
		if wait <= 0 {
			return nil, fmt.Errorf("--%s must be a positive time, such as 90s or 30m, not %v", name, wait)
		}
	}
	var level slog.Level
	if level.UnmarshalText([]byte(f.logLevel)) != nil {
		return nil, fmt.Errorf("--log-level must be debug, info, warn or error, not %q", f.logLevel)
	}
	f.options.Log = slog.New(slog.NewTextHandler(logs, &slog.HandlerOptions{Level: level}))
	if f.logJSON {
		f.options.Log = slog.New(slog.NewJSONHandler(logs, &slog.HandlerOptions{Level: level}))
	}
	if f.options.PublicURL != "" {
		if public, err = address.ParsePublic(f.options.PublicURL); err != nil {
			return nil, fmt.Errorf("--public-url: %w", err)
		}
	}
	return public, nil
}

func (f *serveFlags) serve(cmd *cobra.Command) error {
	public, err := f.complete(cmd.ErrOrStderr())
	if err != nil {
		return err
	}
	addr, err := listenAddress(f.addr, f.classroom)
	if err != nil {
		return err
	}
	if err := checkNoLocalServer(addr); err != nil {
		return err
	}
	listener, err := net.Listen("tcp", addr)
	if err != nil {
		return explainListen(addr, err)
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		// Left alone, the collector would let the heap grow to twice what is in use.
		defer debug.SetMemoryLimit(debug.SetMemoryLimit(f.options.Limits.Memory + 128*limit.MB))
	}
	announce(cmd.OutOrStdout(), listener.Addr(), public)
	if f.open {
		go openBrowser(address.Own(listener.Addr()), f.options.Log)
	}
	return server.Serve(cmd.Context(), listener, f.options)
}

func openBrowser(url string, log *slog.Logger) {
	browser.Stdout, browser.Stderr = io.Discard, io.Discard
	if err := browser.OpenURL(url); err != nil {
		log.Warn("no browser could be started; open the address yourself", "url", url, "error", err)
	}
}
