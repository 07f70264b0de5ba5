package snapshot

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/nanopattern/nanopattern/sim/potential"
)

func TestPotentialAsPeopleSaveIt(t *testing.T) {
	want := []potential.Point{{R: 1, J: 1.125}, {R: 2.5, J: 0}, {R: 6, J: -0.02}}
	for name, text := range map[string]string{
		"bare":            "1,1.125\n2.5,0\n6,-0.02",
		"typed":           "My fit 3\n1   1.125 # nearest\n2.5 0\n6   -0.02\n",
		"spacer column":   "1,,1.125\n2.5,,0\n6,,-0.02",
		"any order":       "r,J\n6,-2e-2\n1,1.125\n2.5,0\n",
		"German Excel":    "\ufeffAbstand;Kopplung\r\n1;1,125\r\n2,5;0\r\n6;-0,02\r\n;\r\n",
		"quoted commas":   "r,J\n1,\"1,125\"\n\"2,5\",0\n6,\"\u22120,02\"\n",
		"savetxt":         "# J r\n1.125e+00 1.0e+00\n0.0e+00 2.5e+00\n-2.0e-02 6.0e+00\n",
		"title and units": "Fit of 3 May\n\nJ(r),r (sites)\neV,sites\n1.125,1\n0,2.5\n-0.02,6\n",
		"pandas":          ",r,J,note\n0,1,1.125,\"first, strongest\"\n1,2.5,0,\n2,6,-0.02,last\n",
		"UTF-16":          utf16Of(t, unicode.LittleEndian, unicode.UseBOM, "r\tJ\n1\t1.125\n2.5\t0\n6\t-0.02\n"),
	} {
		if got, err := ReadPotential([]byte(text)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: read %v, error %v", name, got, err)
		}
		if file, err := Read([]byte(text), Options{Kind: AnyKind}); err != nil || !reflect.DeepEqual(file.Potential, want) {
			t.Errorf("%s, of any kind: read %v, error %v", name, file, err)
		}
	}
}

// expectNote wants no note at all if part is empty.
func expectNote(t *testing.T, file File, part string) {
	t.Helper()
	if !strings.Contains(file.Note, part) || part == "" && len(file.Notes) > 0 || strings.Contains(file.Note, "\n") {
		t.Errorf("the note is %q; want %q", file.Note, part)
	}
}

func TestGuessesAboutAPotentialAreNoted(t *testing.T) {
	const (
		commas   = "1,0.8\n4,0.3\n8.5,0.05\n16,0\n"
		spaces   = "1 0.8\n4 0.3\n8.5 0.05\n16 0\n"
		swapped  = "0.8 1\n0.3 4\n0.05 8.5\n0 16\n"
		energies = "1,-0.8\n4,-0.3\n8.5,-0.05\n16,0\n"
		floats   = "1.0,0.8\n4.0,0.3\n8.5,0.05\n16.0,0.0\n"
		indexed  = "0,1,0.8\n1,4,0.3\n2,8.5,0.05\n3,16,0\n"
	)
	withErrors := strings.ReplaceAll(spaces, "\n", " 0.01\n")
	for text, note := range map[string]string{
		"r,J\n" + commas:                           "",
		"# r J\n" + commas:                         "",
		"# r, J\n# made today\n" + spaces:          "",
		"% r J\n" + spaces:                         "",
		"# r (sites)  J (kT)\n" + spaces:           "",
		"# J(r) r [sites]\n" + swapped:             "",
		"# r (sites) J (kT) err\n" + withErrors:    "",
		"# columns: r J J_err\n" + withErrors:      "",
		"# 1:r 2:J 3:dJ\n" + withErrors:            "",
		"r / sites   J / kT   err\n" + withErrors:  "",
		",r,J\n" + indexed:                         "",
		"r,-V\n" + commas:                          "",
		"r J\n1D0 8.0D-01\n4 .3\n8.5 5d-2\n16 0\n": "",
		`"r" "J"` + "\n\"1\" 1 0.8\n\"2\" 4 0.3\n\"3\" 8.5 0.05\n\"4\" 16 0\n": "",
		commas:                                              "no header names J, so column 1 is read as r and column 2 as J",
		"# J(r) against r\n" + spaces:                       "no header names J",
		",0,1\n" + indexed:                                  "column 2 is read as r and column 3 as J",
		",0.0,1.0\n" + indexed:                              "column 2 is read as r and column 3 as J",
		"# J(r), r in sites\n" + commas:                     "line 1 does not fit the numbers",
		"J(r), r in sites\n" + commas:                       "line 1 does not fit the numbers",
		"Energy table\n" + spaces:                           "line 1 does not fit the numbers",
		"0,1\n" + floats:                                    "read as the column numbers from pandas",
		"Fit, May\n0,1\n" + floats:                          "read as the column numbers from pandas",
		"0;1\n1,0;0,8\n4,0;0,3\n8,5;0,05\n16,0;0,0\n":       "read as the column numbers from pandas",
		"r,J\n-,-\n" + commas:                               "",
		"r,J,\n" + strings.ReplaceAll(commas, "\n", ",7\n"): "",
		"r,V\n" + energies:                                  `"V" is read as an energy`,
		"# x U(x)\n" + energies:                             `"U(x)" is read as an energy`,
		"d,pair energy (eV)\n" + energies:                   "is read as an energy",
		"distance,potential\n" + commas:                     "name the column V if it is an energy",
		"r (nm),J (meV)\n" + commas:                         "r is given in nm",
		"r,J\nÅ,eV\n" + commas:                              "r is given in Å",
	} {
		t.Run(text, func(t *testing.T) {
			for _, kind := range []Kind{PotentialKind, AnyKind} {
				file, err := Read([]byte(text), Options{Kind: kind})
				// As text, −0 would show.
				if got := fmt.Sprint(file.Potential); err != nil || got != "[{1 0.8} {4 0.3} {8.5 0.05} {16 0}]" {
					t.Errorf("read %s, error %v", got, err)
				}
				expectNote(t, file, note)
			}
		})
	}

	for text, note := range map[string]string{
		"0,1\n" + commas: "is read as a point", "0.0,1.0\n" + floats: "is read as a point",
		"0.0,1.0\n0.0,1.0\n" + floats: "read as the column numbers",
	} {
		file, err := Read([]byte(text), Options{Kind: AnyKind})
		if got := fmt.Sprint(file.Potential); err != nil || got != "[{0 1} {1 0.8} {4 0.3} {8.5 0.05} {16 0}]" {
			t.Errorf("%q is read as %s, error %v", text, got, err)
		}
		expectNote(t, file, note)
	}
}

// A square well from r = 0 in steps of 1 looks like a ring with row numbers.
func TestTheKindAskedForSettlesDoubt(t *testing.T) {
	const well = "0,1\n1,1\n2,1\n3,0\n4,0\n"
	for text, kind := range map[string]Kind{well: PotentialKind, "r,J\n" + well: AnyKind, strings.ReplaceAll(well, ",", ".0,"): AnyKind} {
		if file, err := Read([]byte(text), Options{Kind: kind}); err != nil || len(file.Potential) != 5 {
			t.Errorf("%q: read %v, error %v", text, file, err)
		}
	}
	_, err := Read([]byte("r,J\n"+well), Options{})
	expectError(t, err, "this is a table of r and J")
	for _, format := range []Format{NPZ, NPY, CSV, PNG} {
		_, err := ReadPotential(encode(t, format, stateOf(latticeOf(glyph))))
		expectError(t, err, "but a potential is text")
	}
}

func TestBadPotentialIsExplained(t *testing.T) {
	for cause, text := range map[string]string{
		"no line holds numbers":    "r,J\n",
		"line 1 has 4 values":      "1,5,0,25\n",
		"line 3 has 1 value,":      "r,J\n1,2\n3,\n",
		`line 1, column 2: "O.5"`:  "1,O.5\n2,0.1\n",
		`line 2, column 2: "NaN"`:  "1,1\n2,NaN\n",
		`column 1: "#DIV/0!"`:      "r,J\n#DIV/0!,1\n2,1\n",
		`column 3: "#REF!"`:        ",1, #REF!\n,2, 1\n",
		"lines 1 and 3 both":       "1,1\n2,1\n1.0,3\n",
		"no r reaches one site":    "1e-9 0.8\n4e-9 0.3\n",
		"this is a lattice":        "0,1,1,0\n1,0,0,0\n0,0,1,1\n1,1,1,0\n",
		"line 2 has 3 values":      "r,J\n1,0,8\n2,0,3\n3,0,1\n",
		"line 2 has 3 values, but": "# r J\n1 0.8 0.01\n",
		"no column for J":          ",r\n0,1\n1,4\n2,8\n",
		"cannot be negative":       "-1,1\n",
		`"1,250" is ambiguous`:     "1;1,250\n2;1\n",
		"use one mark throughout":  "1;0,5\n2;1.250\n",
		"name them in a header if": "a,b,c\n0,1,2\n",
	} {
		_, err := ReadPotential([]byte(text))
		expectError(t, err, cause)
	}
}

func FuzzReadPotential(f *testing.F) {
	f.Add([]byte("r,J\n1,0.5\n2,-0.1\n"))
	f.Add([]byte("\ufeffsep=;\r\n# x;r;J\r\n0;\"1,5\";2e-1;\r\n"))
	f.Add([]byte("% columns: V(r) r / nm\n,0,1\n0 1D0 2\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if file, err := Read(data, Options{Kind: AnyKind}); err == nil && (file.Potential == nil) == (file.Lattice.Sites == nil) {
			t.Errorf("neither or both of a lattice and a potential: %v", file)
		}
		points, err := ReadPotential(data)
		if err == nil && len(points) == 0 {
			t.Error("no points and no error")
		}
		for i, point := range points {
			if !(point.R >= 0) || i > 0 && !(point.R > points[i-1].R) {
				t.Errorf("r does not increase from 0: %v", points)
			}
		}
	})
}
