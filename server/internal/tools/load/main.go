// Command load measures a real server process under the load of many pages, over
// loopback. It exits non-zero if a target is missed. `make load` runs it.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"time"
)

func main() {
	binary := flag.String("binary", "bin/nanopattern", "the program to measure")
	length := flag.Duration("time", 15*time.Second, "how long to measure each case, up to 2m")
	only := flag.String("case", "", "measure only the cases whose title has this text")
	flag.Parse()
	debug.SetGCPercent(400) // the clients take their time from the server's cores
	if err := run(*binary, *length, *only); err != nil {
		fmt.Fprintln(os.Stderr, "load:", err)
		os.Exit(1)
	}
}

func run(binary string, length time.Duration, only string) error {
	if length < time.Second || length > 2*time.Minute {
		return fmt.Errorf("-time must be from 1s to 2m, not %v", length)
	}
	fmt.Printf("%d cores, shared by the server and its clients; %v a case; the stripes preset\n", runtime.NumCPU(), length)
	chosen := slices.DeleteFunc(scenarios, func(s scenario) bool { return !strings.Contains(s.title, only) })
	if len(chosen) == 0 {
		return fmt.Errorf("-case must be part of a title, such as \"1000 followers\", not %q", only)
	}
	missed := false
	for _, s := range chosen {
		fmt.Printf("\n%s\n", s.title)
		results, err := s.measure(binary, length)
		if err != nil {
			return err
		}
		for _, r := range results {
			fmt.Println(r)
			missed = missed || r.missed()
		}
	}
	if missed {
		return errors.New("a target was missed")
	}
	return nil
}

// result is one measurement, with the bounds that it should keep. Zero is no bound.
type result struct {
	name, unit      string
	value           float64
	atLeast, atMost float64
}

func (r result) missed() bool {
	return r.value < r.atLeast || r.atMost > 0 && r.value > r.atMost
}

func (r result) String() string {
	line := fmt.Sprintf("  %-44s %8.1f %-10s", r.name, r.value, r.unit)
	switch {
	case r.atLeast > 0:
		line += fmt.Sprintf(" target: at least %g", r.atLeast)
	case r.atMost > 0:
		line += fmt.Sprintf(" target: under %g", r.atMost)
	}
	if r.missed() {
		line += "  MISSED"
	}
	return line
}
