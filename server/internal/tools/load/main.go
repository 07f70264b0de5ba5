// Command load measures a real server process under a class's load, over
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
		figures, err := s.measure(binary, length)
		if err != nil {
			return err
		}
		for _, f := range figures {
			fmt.Println(f)
			missed = missed || f.missed()
		}
	}
	if missed {
		return errors.New("a target was missed")
	}
	return nil
}

// figure is one measurement, with the bounds that it should keep. Zero is no bound.
type figure struct {
	name, unit      string
	value           float64
	atLeast, atMost float64
}

func (f figure) missed() bool {
	return f.value < f.atLeast || f.atMost > 0 && f.value > f.atMost
}

func (f figure) String() string {
	line := fmt.Sprintf("  %-44s %8.1f %-10s", f.name, f.value, f.unit)
	switch {
	case f.atLeast > 0:
		line += fmt.Sprintf(" target: at least %g", f.atLeast)
	case f.atMost > 0:
		line += fmt.Sprintf(" target: under %g", f.atMost)
	}
	if f.missed() {
		line += "  MISSED"
	}
	return line
}
