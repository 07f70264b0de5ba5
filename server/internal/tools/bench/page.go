package main

import (
	"context"
	"fmt"
	"log/slog"
	"net"
	"strconv"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/nanopattern/nanopattern/server"
	"github.com/nanopattern/nanopattern/server/internal/tools/client"
	"github.com/nanopattern/nanopattern/server/internal/wire"
)

func pagePace() ([]row, error) {
	pace, err := sweepsASecond(2048, 5*time.Second, 10*time.Second)
	return []row{{"2048² on the page at the default pace", fmt.Sprintf("%.1f sweeps a second", pace), strconv.Itoa(wire.DefaultSpeed)}}, err
}

// sweepsASecond starts a server on loopback, opens a run as the page does, and times its
// frames for a length of time that starts warmUp after the first.
func sweepsASecond(size int, warmUp, length time.Duration) (pace float64, err error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return 0, err
	}
	bounded, stop := context.WithTimeout(context.Background(), warmUp+length+time.Minute)
	defer stop()
	both, ctx := errgroup.WithContext(bounded)
	both.Go(func() error { return server.Serve(ctx, listener, server.Options{Log: slog.New(slog.DiscardHandler)}) })
	both.Go(func() error {
		defer stop()
		page, err := client.Dial(ctx, "http://"+listener.Addr().String()+"/ws", nil)
		if err != nil {
			return err
		}
		defer page.Drop()
		if err := page.Open(ctx, "hello", client.Fields{"page": "explore", "values": client.Fields{"size": strconv.Itoa(size)}}, nil); err != nil {
			return err
		}
		var times [3]time.Time
		var steps [3]int64
		for i, wait := range []time.Duration{0, warmUp, length} {
			if steps[i], err = stepsAfter(ctx, page, time.Now().Add(wait)); err != nil {
				return err
			}
			times[i] = time.Now()
		}
		pace = float64(steps[2]-steps[1]) / float64(size*size) / times[2].Sub(times[1]).Seconds()
		return nil
	})
	err = both.Wait()
	return pace, err
}

// stepsAfter is the step count of the first frame that arrives after a time.
func stepsAfter(ctx context.Context, page *client.Client, after time.Time) (int64, error) {
	for {
		event, err := page.Receive(ctx)
		switch {
		case err != nil:
			return 0, err
		case event.Type == "error":
			return 0, fmt.Errorf("the server said %s", event.Header)
		case event.Type == "frame" && time.Now().After(after):
			var frame wire.Frame
			err := event.Decode(&frame)
			return frame.Steps, err
		}
	}
}
