// Command bench measures the sampler against its speed targets, and prints the table
// of docs/performance.md. `make bench` runs it, and `make baseline` its race against C.
package main

import (
	"flag"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
)

// row is one line of the table.
type row struct{ name, measured, target string }

// part measures some rows.
type part struct {
	name    string
	measure func() ([]row, error)
}

func main() {
	binary := flag.String("binary", "bin/nanopattern", "the program to race against C")
	only := flag.String("only", "", "the one part to measure (default: all)")
	flag.Parse()
	parts := []part{
		{"size", largeLattices}, {"threads", twoCores}, {"page", pagePace}, {"range", longRanges}, {"hot", hotLattice},
		{"baseline", func() ([]row, error) { return raceBaseline(*binary) }},
	}
	if err := printTable(os.Stdout, parts, *only); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func printTable(out io.Writer, parts []part, only string) error {
	if only != "" {
		var names []string
		for _, p := range parts {
			names = append(names, p.name)
		}
		i := slices.Index(names, only)
		if i < 0 {
			return fmt.Errorf("-only must be one of %s, not %q", strings.Join(names, ", "), only)
		}
		parts = parts[i : i+1]
	}
	fmt.Fprintf(out, "%s, %s/%s, %d cores\n\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.GOMAXPROCS(0))
	fmt.Fprint(out, "| case | measured | target |\n| --- | --- | --- |\n")
	for _, p := range parts {
		rows, err := p.measure()
		if err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
		for _, r := range rows {
			fmt.Fprintf(out, "| %s | %s | %s |\n", r.name, r.measured, r.target)
		}
	}
	return nil
}
