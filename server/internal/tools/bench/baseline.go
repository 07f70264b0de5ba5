package main

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"gonum.org/v1/gonum/stat"
)

//go:embed baseline/cached.c
var baselineSource []byte

// workload is what both programs run, with Metropolis on one thread at 256².
type workload struct{ coverage, beta, dynamics string }

// outcome is how long a whole process took, and what shows that it did the same work as its rival.
type outcome struct{ seconds, acceptance, energy float64 }

func raceBaseline(binary string) (rows []row, err error) {
	const steps, seeds = "50000000", 3
	folder, err := os.MkdirTemp("", "baseline")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	baseline, err := compileBaseline(folder)
	if err != nil {
		return nil, err
	}
	var speedUps []float64
	for _, w := range []workload{{"0.9", "0.6", "hop"}, {"0.9", "0.6", "cell"}, {"0.5", "0.2", "hop"}, {"0.5", "0.2", "cell"}} {
		name := fmt.Sprintf("against C at coverage %s, β %s, with `%s` moves", w.coverage, w.beta, w.dynamics)
		var heats [][2]float64 // their seconds and ours
		for seed := 1; seed <= seeds; seed++ {
			theirs, err := w.runBaseline(baseline, steps, strconv.Itoa(seed))
			if err != nil {
				return nil, err
			}
			ours, err := w.runNanopattern(binary, steps, strconv.Itoa(seed))
			if err != nil {
				return nil, err
			}
			if !sameWork(ours, theirs) {
				return nil, fmt.Errorf("%s, the two did not do the same work: ours gave %+v, and C %+v", name, ours, theirs)
			}
			heats = append(heats, [2]float64{theirs.seconds, ours.seconds})
		}
		slices.SortFunc(heats, func(a, b [2]float64) int { return cmp.Compare(a[0]/a[1], b[0]/b[1]) })
		median := heats[seeds/2]
		speedUps = append(speedUps, median[0]/median[1])
		rows = append(rows, row{name, fmt.Sprintf("%.1f×: %.2f s, to its %.2f s", median[0]/median[1], median[1], median[0]), "2.5× or more"})
	}
	return append(rows, row{"against C, the geometric mean of those four", fmt.Sprintf("%.1f×", stat.GeometricMean(speedUps, nil)), "4× or more"}), nil
}

// sameWork allows for the spread between seeds, since the two draw different random numbers.
func sameWork(a, b outcome) bool {
	return math.Abs(a.acceptance/b.acceptance-1) <= 0.15 && math.Abs(a.energy/b.energy-1) <= 0.02
}

func compileBaseline(folder string) (program string, err error) {
	program = filepath.Join(folder, "cached")
	compiler := exec.Command(cmp.Or(os.Getenv("CC"), "cc"), "-O3", "-march=native", "-o", program, "-x", "c", "-", "-lm")
	compiler.Stdin, compiler.Stderr = bytes.NewReader(baselineSource), os.Stderr
	if err := compiler.Run(); err != nil {
		return "", fmt.Errorf("the race needs a C compiler, as cc or named by CC: %w", err)
	}
	return program, nil
}

func (w workload) runBaseline(program, steps, seed string) (outcome, error) {
	var printed struct {
		Acceptance float64
		Energy     float64 `json:"energy_per_site"`
	}
	seconds, err := timeProcess(&printed, program, "256", w.coverage, w.beta, w.dynamics, steps, seed)
	return outcome{seconds, printed.Acceptance, printed.Energy}, err
}

func (w workload) runNanopattern(program, steps, seed string) (outcome, error) {
	var printed struct {
		Acceptance struct{ Overall float64 }
		Final      struct {
			Energy float64 `json:"energy_per_site"`
		}
	}
	seconds, err := timeProcess(&printed, program, "run", "--json", "--method", "mh", "--threads", "1", "--size", "256", "--q", "8",
		"--coverage", w.coverage, "--beta", w.beta, "--dynamics", w.dynamics, "--steps", steps, "--seed", seed)
	return outcome{seconds, printed.Acceptance.Overall, printed.Final.Energy}, err
}

// timeProcess runs a program, and reads the JSON that it prints.
func timeProcess(printed any, program string, arguments ...string) (seconds float64, err error) {
	var problems bytes.Buffer
	command, began := exec.Command(program, arguments...), time.Now()
	command.Stderr = &problems
	output, err := command.Output()
	if err != nil {
		return 0, fmt.Errorf("%s: %w: %s", program, err, problems.Bytes())
	}
	return time.Since(began).Seconds(), json.Unmarshal(output, printed)
}
