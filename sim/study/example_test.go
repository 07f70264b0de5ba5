package study_test

import (
	"context"
	"fmt"
	"log"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/study"
)

func ExampleCompare() {
	params, err := sim.Parse(map[string]string{"preset": "stripes", "size": "64", "seed": "1"})
	if err != nil {
		log.Fatal(err)
	}
	options := study.NewCompareOptions(params)
	options.Methods, options.Steps = []study.Variant{{Method: sim.CGMC}}, 200_000
	result, err := study.Compare(context.Background(), options)
	if err != nil {
		log.Fatal(err)
	}
	row := result.Rows[0]
	energy := row.Observables[study.CoarseEnergy]
	fmt.Println(row.Label, "at q =", row.Q, energy.Verdict, "through", energy.Cause)
	// Output: CGMC at q = 8 differs through coarsening
}

func ExampleHysteresis() {
	params, err := sim.Parse(map[string]string{"preset": "ising-cw", "size": "16", "seed": "1"})
	if err != nil {
		log.Fatal(err)
	}
	options := study.NewHysteresisOptions(params)
	options.FieldStep, options.Sweeps, options.Replicas = 2, 50, 2
	loops, err := study.Hysteresis(context.Background(), options)
	if err != nil {
		log.Fatal(err)
	}
	up, down := loops.Reference.Up, loops.Reference.Down
	fmt.Printf("at h = %g: %.0f going up, %.0f coming down\n", up.Field[2], up.Coverage[2], down.Coverage[1])
	// Output: at h = 4: 1 going up, 0 coming down
}

func ExampleSample() {
	// Sites that do not interact are occupied with probability 1/(1 + exp(βh)).
	params, err := sim.Parse(map[string]string{"size": "32", "j0": "0", "dynamics": "flip", "beta": "1", "field": "1", "seed": "1"})
	if err != nil {
		log.Fatal(err)
	}
	run, err := sim.New(params)
	if err != nil {
		log.Fatal(err)
	}
	summary, err := study.Sample(context.Background(), run, study.SampleOptions{Steps: 1_000_000, BurnIn: 50_000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("coverage %.2f\n", summary.Mean.Coverage.Value)
	// Output: coverage 0.27
}
