package snapshot_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/snapshot"
)

// A run that is saved and read back goes on as if it had never stopped.
func Example() {
	params := sim.Default()
	params.Size = 32
	run, err := sim.New(params)
	if err != nil {
		log.Fatal(err)
	}
	run.Advance(5000)

	var saved bytes.Buffer
	if err := snapshot.Write(&saved, snapshot.NPZ, run.State()); err != nil {
		log.Fatal(err)
	}
	file, err := snapshot.Read(saved.Bytes(), snapshot.Options{})
	if err != nil {
		log.Fatal(err)
	}
	restored, err := sim.Restore(*file.State)
	if err != nil {
		log.Fatal(err)
	}

	run.Advance(5000)
	restored.Advance(5000)
	fmt.Println(restored.Steps(), bytes.Equal(restored.Lattice().Sites, run.Lattice().Sites))
	// Output: 10000 true
}
