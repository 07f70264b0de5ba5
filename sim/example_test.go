package sim_test

import (
	"fmt"
	"log"
	"math"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// Noise turns into stripes within a hundred sweeps.
func Example() {
	p := sim.Default()
	run, err := sim.New(p)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(measure.AnalyseRun(run).Pattern)
	run.Advance(100 * int64(p.Sites()))
	fmt.Println(measure.AnalyseRun(run).Pattern)
	// Output:
	// disordered
	// stripes
}

func ExampleParse() {
	p, _ := sim.Parse(map[string]string{"preset": "inverted-discs", "method": "multilevel", "beta": "0,5"})
	fmt.Println(p.Coverage, p.Beta, p.Cells(), p.Exact())

	_, err := sim.Parse(map[string]string{"size": "100", "q": "8"})
	fmt.Println(err)
	// Output:
	// 0.9 0.5 [8 4 2] true
	// q must divide size 100, but 8 does not; the divisors are 1,2,4,5,10,20,25,50,100
}

func ExampleRun_Apply() {
	p := sim.Default()
	p.Size = 64
	run, _ := sim.New(p)
	run.Advance(10_000)

	p.Coverage, p.Method = 0.25, sim.Metropolis
	if err := run.Apply(p); err != nil {
		log.Fatal(err)
	}
	fmt.Println(run.Steps(), run.Lattice().Particles())
	// Output: 10000 1024
}

func ExampleRestore() {
	run, _ := sim.New(sim.Default())
	run.Advance(1000)
	twin, _ := sim.Restore(run.State())

	run.Advance(1000)
	twin.Advance(1000)
	fmt.Println(twin.Steps(), twin.Energy() == run.Energy())
	// Output: 2000 true
}

// A well of attraction inside a shell of repulsion makes discs at low coverage.
func ExampleParams_WithPotential() {
	p := sim.Default()
	p.Size, p.Coverage, p.Beta = 128, 0.25, 0.4
	p, err := p.WithPotential(func(r float64) float64 { return math.Cos(r*math.Pi/10) * math.Exp(-r/4) }, 15)
	if err != nil {
		log.Fatal(err)
	}
	run, err := sim.New(p)
	if err != nil {
		log.Fatal(err)
	}
	run.Advance(200 * int64(p.Sites()))
	fmt.Println(measure.AnalyseRun(run).Pattern)
	// Output: discs
}

func ExampleParams_Coupling() {
	wavelength, height := sim.Default().Coupling().Peak()
	fmt.Printf("stripes %.1f sites apart, above beta %.2f\n", wavelength, 4/height)
	// Output: stripes 29.3 sites apart, above beta 0.10
}
