package class

import (
	"slices"
	"strconv"
	"testing"

	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/wire"
)

func TestSpreadHasEveryCellOnce(t *testing.T) {
	for columns := 1; columns <= 12; columns++ {
		for rows := 1; rows <= 12; rows++ {
			for i, cell := range slices.Sorted(slices.Values(spread(columns, rows))) {
				if cell != i {
					t.Fatalf("%d by %d: got %v", columns, rows, spread(columns, rows))
				}
			}
		}
	}
}

func TestPointsWithNoPictureAreDealtEvenly(t *testing.T) {
	grid := wire.RoomRequest{Coverages: []float64{0.2, 0.5, 0.8}, Betas: []float64{0.3}, Done: []int{1}}
	e, err := NewExperiment(wire.Request{RoomRequest: grid}, limit.Limits{}.OrDefault())
	if err != nil {
		t.Fatal(err)
	}
	dealt := map[string]int{}
	for i := range 12 {
		dealt[e.Point(strconv.Itoa(i % 6)).Values["coverage"]]++
	}
	if len(dealt) != 2 || dealt["0.2"] != 6 || dealt["0.8"] != 6 {
		t.Errorf("got %v, want three students, asked twice, at each of 0.2 and 0.8", dealt)
	}
}
