package measure_test

import (
	"fmt"
	"log"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
)

func ExampleAnalyseRun() {
	p := sim.Default()
	p.Size, p.Coverage, p.Beta = 128, 0.25, 0.3
	run, err := sim.New(p)
	if err != nil {
		log.Fatal(err)
	}
	run.Advance(100 * int64(p.Sites()))

	analysis := measure.AnalyseRun(run)
	fmt.Println(analysis.Pattern)
	for _, m := range measure.Measurements() {
		if value := analysis.Measurements[m.Name]; value != nil {
			fmt.Printf("%s %.0f\n", m.Label, *value)
		}
	}
	// Output:
	// discs
	// wavelength 24
	// disc diameter 14
}

// A copy of the state can be analysed while the run goes on.
func ExampleAnalyseState() {
	run, err := sim.New(sim.Default())
	if err != nil {
		log.Fatal(err)
	}
	state, done := run.State(), make(chan measure.Analysis)
	go func() { done <- measure.AnalyseState(state) }()
	run.Advance(100_000)
	start := <-done
	fmt.Println(start.Pattern, start.Wavelength)
	// Output: disordered <nil>
}
