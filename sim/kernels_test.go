package sim_test

import (
	"slices"
	"testing"

	"golang.org/x/sys/cpu"

	"github.com/nanopattern/nanopattern/sim/internal/kernel"
)

// eachKernelSet hides the CPU's features one by one, from its best set of
// kernels down to plain Go.
func eachKernelSet(visit func(set kernel.Set)) {
	features := cpu.X86
	defer func() { cpu.X86 = features }()
	for _, feature := range []*bool{&cpu.X86.HasAVX512F, &cpu.X86.HasAVX2} {
		set := kernel.Best()
		if *feature = false; kernel.Best() != set {
			*feature = true
			visit(set)
			*feature = false
		}
	}
	visit(kernel.Best())
}

func TestEveryCPUGivesTheSameLattice(t *testing.T) {
	for _, system := range []string{"size=64", "size=54 dynamics=hop", "size=35 dynamics=flip field=15", "preset=kac"} {
		for _, method := range methods {
			var lattices [][]uint8
			eachKernelSet(func(set kernel.Set) {
				run := start(t, params(t, system+" "+method))
				run.Advance(10_000)
				if lattices = append(lattices, run.Lattice().Sites); !slices.Equal(run.Lattice().Sites, lattices[0]) {
					t.Errorf("%s %s: the %v kernels give another lattice", system, method, set)
				}
			})
			if len(lattices) != int(kernel.Best())+1 {
				t.Fatalf("compared %d sets of kernels, but the CPU has %v", len(lattices), kernel.Best())
			}
		}
	}
}

func BenchmarkKernels(b *testing.B) {
	eachKernelSet(func(set kernel.Set) {
		b.Run(set.String(), func(b *testing.B) {
			for _, method := range []string{"mh", "two-level", "cgmc"} {
				timeSteps(b, "method="+method)
			}
		})
	})
}
