package main

import (
	"context"
	"crypto/rand"
	"errors"
	"slices"
	"strconv"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/nanopattern/nanopattern/server/internal/live"
	"github.com/nanopattern/nanopattern/server/internal/tools/client"
	"github.com/nanopattern/nanopattern/server/internal/wire"
)

const warmUp = 2 * time.Second

// scenario is a number of runs, the first of which may have followers.
type scenario struct {
	title                    string
	runs, followers, stalled int
	size                     int
	speed                    float64
	minFrames, maxVotingMs   float64
}

var scenarios = []scenario{
	{title: "One room at 256²: 1000 followers, and 10 more who have stalled", runs: 1, followers: 1000, stalled: 10, size: 256, speed: wire.DefaultSpeed, minFrames: 15, maxVotingMs: 1000},
	{title: "One room at 1024²: 30 followers", runs: 1, followers: 30, size: 1024, speed: wire.DefaultSpeed},
	{title: "30 runs at 256², at the default pace", runs: 30, size: 256, speed: wire.DefaultSpeed},
	{title: "Overload: 30 runs at 256², flat out", runs: 30, size: 256, speed: wire.FlatOut},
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
	var voting time.Duration
	if len(followers) > 0 {
		movers.Go(func() (err error) {
			sleep(ctx, length/2)
			voting, err = owners[0].takeVote(ctx, len(followers))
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
	results := []result{
		{name: "frames, slowest viewer", unit: "a second", value: slices.Min(frames), atLeast: s.minFrames},
		{name: "data, busiest viewer", unit: "KB/s", value: slices.Max(bytes) / 1e3, atMost: 100},
		{name: "slider to frame, median", unit: "ms", value: latency(50)},
		{name: "slider to frame, 95th percentile", unit: "ms", value: latency(95), atMost: 250},
		{name: "pace, mean of the runs", unit: "sweeps/s", value: (after.steps - before.steps) / seconds / float64(s.runs*s.size*s.size)},
		{name: "server's resident memory, peak", unit: "MB", value: peak / 1e6, atMost: 300},
		{name: "server's CPU", unit: "% of a core", value: 100 * (after.cpuSeconds - before.cpuSeconds) / seconds},
	}
	if len(followers) > 0 {
		results = append(results, result{name: "from opening a vote to the last ballot", unit: "ms", value: voting.Seconds() * 1e3, atMost: s.maxVotingMs})
	}
	return results, nil
}

func (s scenario) connect(ctx context.Context, url string, pages *errgroup.Group) (owners, followers []*page, err error) {
	secret := rand.Text() + rand.Text()
	room := live.Name(secret)
	for i := range s.runs + s.followers + s.stalled {
		hello := client.Fields{"room": room, "student": rand.Text()}
		if i < s.runs {
			hello = client.Fields{"speed": s.speed, "values": client.Fields{"size": strconv.Itoa(s.size)}}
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
		pages.Go(func() error { return p.watch(ctx) })
	}
	return owners, followers, nil
}
