package cli

import (
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/sim"
)

// startFrom starts a run from a file, with the typed values in place of any saved ones.
func startFrom(path string, values map[string]string, picture *pictureFlags, notes io.Writer) (*sim.Run, error) {
	sizeSpec, _ := sim.SpecNamed("size")
	size, _ := sizeSpec.Number(values["size"]) // a bad one is reported below
	file, err := picture.load(path, int(size))
	if err != nil {
		return nil, fmt.Errorf("--from: %w", err)
	}
	if picture.match {
		return picture.startMatched(file.Lattice, values)
	}

	// What the file sets comes before a preset's values, but a flag is never silently ignored.
	lattice, coverage := file.Lattice, file.Lattice.Coverage()
	if file.State != nil {
		coverage = file.State.Params.Coverage
	}
	for name, value := range map[string]string{
		"size": strconv.Itoa(lattice.Size), "dim": strconv.Itoa(lattice.Dim), "coverage": strconv.FormatFloat(coverage, 'g', -1, 64),
	} {
		if _, typed := values[name]; !typed {
			values[name] = value
		}
	}
	base := settings.Defaults()
	if file.State != nil {
		base = file.State.Params
		if note := settings.TableNote(base); note != "" {
			printNotes(notes, path+": "+note)
		}
	}
	params, report := settings.Resolver{}.Params(base, values)
	switch err := accept(notes, report); {
	case err != nil:
		return nil, err
	case params.Size != lattice.Size:
		return nil, fmt.Errorf("%s sets the size to %d: leave out --size %d", path, lattice.Size, params.Size)
	case params.Dim != lattice.Dim:
		return nil, fmt.Errorf("%s sets dim to %d: leave out --dim %d", path, lattice.Dim, params.Dim)
	case file.State != nil:
		run, err := sim.Restore(*file.State)
		if err != nil {
			return nil, fmt.Errorf("--from: %s: %w", path, err)
		}
		return run, run.Apply(params)
	case int(math.Round(params.Coverage*float64(params.Sites()))) != lattice.Particles():
		return nil, fmt.Errorf("%s sets the coverage to %.4g: leave out --coverage %s", path, coverage, values["coverage"])
	}
	run, err := sim.New(params)
	if err != nil {
		return nil, err
	}
	return run, run.SetLattice(lattice)
}
