package cli

import (
	"bytes"
	"image"
	"image/png"
	"math"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/sim/measure"
)

// writeMicrograph saves dim stripes, 40 pixels apart, above a data bar that starts at row 200.
func writeMicrograph(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	picture := image.NewGray(image.Rect(0, 0, 240, 230))
	for i := range 240 * 200 {
		picture.Pix[i] = uint8(40 + 12*math.Sin(2*math.Pi*(0.6*float64(i%240)+0.8*float64(i/240))/40))
	}
	var file bytes.Buffer
	if err := png.Encode(&file, picture); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile("sem.png", file.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestFitTellsEachGuessAndItsFlag(t *testing.T) {
	writeMicrograph(t)
	const fit = "--from sem.png --size 100 --steps 0 "
	_, notes, _ := execute(t, strings.Fields("run --fit "+fit)...)
	for _, want := range []string{
		"rows 200 to 229; --crop", "200×200 pixels from x=20, y=0 become 100×100 sites", "; --threshold", "dark is read as occupied, and light as empty; --invert",
	} {
		if !strings.Contains(notes, want) {
			t.Errorf("the notes lack %q:\n%s", want, notes)
		}
	}
	for flags, wavelength := range map[string]float64{"--fit": 20, "--crop 10,10,160": 25} {
		if got := summaryOf(t, fit+flags).Final; got.Pattern != measure.Stripes || math.Abs(*got.Wavelength/wavelength-1) > 0.05 {
			t.Errorf("%s gave %s at %v sites, not stripes at %v", flags, got.Pattern, *got.Wavelength, wavelength)
		}
	}
	thin, inverted := summaryOf(t, fit+"--threshold 40").Final.Coverage, summaryOf(t, fit+"--threshold 40 --invert").Final.Coverage
	if thin > 0.35 || math.Abs(thin+inverted-1) > 1e-9 {
		t.Errorf("a low threshold gave the coverage %v, and %v when inverted", thin, inverted)
	}
}

func TestMatchPrintsAModelThatRepeatsItsRun(t *testing.T) {
	writeMicrograph(t)
	_, log, _ := execute(t, strings.Fields("run --from sem.png --fit --match --size 96 --seed 1 -o matched.npy")...)
	_, model, _ := strings.Cut(log, "model: ")
	model, _, _ = strings.Cut(model, "\n")
	again := summaryOf(t, model+" -o again.npy")
	if !strings.Contains(log, "not the only one") || again.Final.Pattern != measure.Stripes || !reflect.DeepEqual(savedFile(t, "matched.npy"), savedFile(t, "again.npy")) {
		t.Errorf("the model gave %s, or another lattice; the log was\n%s", again.Final.Pattern, log)
	}
}

func TestPictureFlagsThatCannotApply(t *testing.T) {
	writeMicrograph(t)
	succeed(t, "run --size 8 --steps 0 -o a.npy")
	for flags, want := range map[string]string{
		"--from sem.png":                                    "--fit makes a lattice of any picture",
		"--fit":                                             "--fit needs a picture",
		"--from sem.png --fit --out ./sem.png":              "would overwrite",
		"--from a.npy --fit":                                "only a picture",
		"--from sem.png --crop 1,2":                         "X,Y,SIDE",
		"--from sem.png --crop 0,0,231":                     "within the picture's 240×230 pixels",
		"--from sem.png --threshold 0.5":                    "threshold",
		"--from sem.png --fit --match --preset discs":       "keep one",
		"--from sem.png --fit --match --size 64 --beta hot": "beta",
	} {
		if _, stderr, code := execute(t, strings.Fields("run "+flags)...); code != 1 || !strings.Contains(stderr, want) {
			t.Errorf("%s: exit %d, printed %q; want %q", flags, code, stderr, want)
		}
	}
}
