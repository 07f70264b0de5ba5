// Command load measures a real server process under the load of many pages, over
// loopback. It exits non-zero if a target is missed. `make load` runs it.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime"
	"time"
)

func main() {
	binary := flag.String("binary", "bin/nanopattern", "the program to measure")
	length := flag.Duration("time", 15*time.Second, "how long to measure each case, up to 2m")
	flag.Parse()
	if err := run(*binary, *length); err != nil {
		fmt.Fprintln(os.Stderr, "load:", err)
		os.Exit(1)
	}
}

func run(binary string, length time.Duration) error {
	if length < time.Second || length > 2*time.Minute {
		return fmt.Errorf("-time must be from 1s to 2m, not %v", length)
	}
	fmt.Printf("%d cores, shared by the server and its clients; %v a case; the stripes preset at 256²\n", runtime.NumCPU(), length)
	missed := false
	for _, s := range scenarios {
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
