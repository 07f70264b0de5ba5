package main

import (
	"context"
	"crypto/rand"
	"errors"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/nanopattern/nanopattern/server/internal/live"
	"github.com/nanopattern/nanopattern/server/internal/tools/client"
	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
)

const warmUp = 2 * time.Second

// scenario is a number of runs, the first of which may have followers.
type scenario struct {
	title                    string
	runs, followers, stalled int
	speed                    float64
	minFrames                float64
}

var scenarios = []scenario{
	{title: "One room, 200 followers, 10 of them stalled", runs: 1, followers: 190, stalled: 10, speed: wire.DefaultSpeed, minFrames: 15},
	{title: "30 runs at the default pace", runs: 30, speed: wire.DefaultSpeed},
	{title: "Overload: 30 runs flat out", runs: 30, speed: wire.FlatOut},
}

func (s scenario) measure(binary string, length time.Duration) ([]result, error) {
	server, err := startServer(binary)
	if err != nil {
		return nil, err
	}
	defer server.stop()
	bounded, cancel := context.WithTimeoutCause(context.Background(), length+time.Minute, errors.New("the case did not finish in time"))
	defer cancel()
	// The first page to fail ends the case.
	pages, ctx := errgroup.WithContext(bounded)
	owners, followers, err := s.connect(ctx, server.url, pages)
	if err != nil {
		return nil, err
	}
	viewers := followers
	if len(viewers) == 0 {
		viewers = owners
	}

	sleep(ctx, warmUp)
	before, err := server.usage(ctx)
	if err != nil {
		return nil, errors.Join(err, context.Cause(ctx))
	}
	for _, viewer := range viewers {
		viewer.frames.Store(0)
		viewer.Received.Store(0)
	}
	began := time.Now()
	var movers errgroup.Group
	latencies := make([][]time.Duration, len(owners))
	for i, owner := range owners {
		movers.Go(func() (err error) {
			latencies[i], err = owner.moveSliders(ctx, began.Add(length))
			return err
		})
	}
	after, peak := before, before.residentBytes
	for err == nil && time.Since(began) < length && sleep(ctx, 250*time.Millisecond) {
		after, err = server.usage(ctx)
		peak = max(peak, after.residentBytes)
	}
	seconds := time.Since(began).Seconds()
	var frames, bytes []float64
	for _, viewer := range viewers {
		frames = append(frames, float64(viewer.frames.Load())/seconds)
		bytes = append(bytes, float64(viewer.Received.Load())/seconds)
	}
	if err := errors.Join(err, movers.Wait(), context.Cause(ctx)); err != nil {
		return nil, err
	}
	moves := slices.Sorted(slices.Values(slices.Concat(latencies...)))
	if len(moves) == 0 {
		return nil, errors.New("no slider was moved; give a longer -time")
	}
	latency := func(percentile int) float64 { return moves[len(moves)*percentile/100].Seconds() * 1e3 }
	return []result{
		{name: "frames, slowest viewer", unit: "a second", value: slices.Min(frames), atLeast: s.minFrames},
		{name: "data, busiest viewer", unit: "KB/s", value: slices.Max(bytes) / 1e3, atMost: 100},
		{name: "slider to frame, median", unit: "ms", value: latency(50)},
		{name: "slider to frame, 95th percentile", unit: "ms", value: latency(95), atMost: 250},
		{name: "pace, mean of the runs", unit: "sweeps/s", value: (after.steps - before.steps) / seconds / float64(s.runs*sim.Default().Sites())},
		{name: "server's resident memory, peak", unit: "MB", value: peak / 1e6, atMost: 300},
		{name: "server's CPU", unit: "% of a core", value: 100 * (after.cpuSeconds - before.cpuSeconds) / seconds},
	}, nil
}

func (s scenario) connect(ctx context.Context, url string, pages *errgroup.Group) (owners, followers []*page, err error) {
	secret := rand.Text() + rand.Text()
	follow := client.Fields{"room": live.Name(secret)}
	for i := range s.runs + s.followers + s.stalled {
		hello := follow
		if i < s.runs {
			hello = client.Fields{"speed": s.speed}
		}
		if i == 0 && s.followers > 0 {
			hello["secret"] = secret
		}
		p, err := openPage(ctx, url, hello)
		switch {
		case err != nil:
			return nil, nil, err
		case i < s.runs:
			owners = append(owners, p)
		case i < s.runs+s.followers:
			followers = append(followers, p)
		default:
			pages.Go(func() error { return p.stall(ctx) })
			continue
		}
		pages.Go(func() error { return p.watch(ctx, i < s.runs) })
	}
	return owners, followers, nil
}
