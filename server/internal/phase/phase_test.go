package phase

import (
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
)

func TestThumbnailBoxFitsThePatternAndKeepsTheCells(t *testing.T) {
	for link, want := range map[string]int{
		"":                              120, // four wavelengths of 29.3, in cells of 8
		"size=8192":                     120,
		"size=48":                       48,
		"size=250":                      120, // q is 5
		"ra=2&rr=4.5":                   64,
		"ra=12&rr=24&size=1024":         256,
		"chi=0":                         64,
		"j0=0":                          64,
		"q=128":                         256,
		"size=224&q=7&move-cell=32":     224,
		"method=multilevel&levels=16,4": 128,
	} {
		values := map[string]string{}
		for pair := range strings.FieldsFuncSeq(link, func(r rune) bool { return r == '&' }) {
			name, value, _ := strings.Cut(pair, "=")
			values[name] = value
		}
		p, err := sim.Parse(values)
		if err != nil {
			t.Fatal(err)
		}
		small, full := shrink(p), p.Resolved()
		if small.Size != want || small.Validate() != nil || small.Q != full.Q || small.MoveCell != full.MoveCell {
			t.Errorf("%q: size %d, q %d, move-cell %d; want %d, %d, %d", link, small.Size, small.Q, small.MoveCell, want, full.Q, full.MoveCell)
		}
	}
}
