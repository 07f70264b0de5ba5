package snapshot

import (
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/nanopattern/nanopattern/sim/potential"
)

func utf16Of(t *testing.T, order unicode.Endianness, bom unicode.BOMPolicy, text string) string {
	t.Helper()
	encoded, err := unicode.UTF16(order, bom).NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func TestLatticeCSVAsPeopleSaveIt(t *testing.T) {
	const plain = "0,1,1,0\n1,0,0,0\n0,0,1,1\n1,1,1,0\n"
	with := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(plain) }
	for name, text := range map[string]string{
		"plain":             plain,
		"Excel":             "\ufeffsep=;\r\n" + with(",", ";", "\n", "\r\n") + ";;;\r\n",
		"UTF-16":            utf16Of(t, unicode.LittleEndian, unicode.UseBOM, with(",", "\t")),
		"UTF-16, no mark":   utf16Of(t, unicode.BigEndian, unicode.IgnoreBOM, plain),
		"old Mac":           with("\n", "\r"),
		"aligned":           with(",", "   ", "\n", " \n\n "),
		"decimal commas":    with(",", ";", "1", "1,0", "0", "0,0"),
		"quoted":            with("1", `"1"`, "0", `"0"`, ",", ", "),
		"words":             with("1", "TRUE", "0", "False"),
		"spins":             with("0", "\u22121", "1", "+1"),
		"unseparated":       with(",", ""),
		"title in Latin-1":  "R\xe9seau 3, essai 2\n\n" + plain,
		"empty columns":     ",," + with("\n", ",\n,,"),
		"pandas":            ",0,1,2,3\n0,0,1,1,0\n1,1,0,0,0\n2,0,0,1,1\n3,1,1,1,0\n",
		"pandas, no index":  "0,1,2,3\n" + plain,
		"R":                 `"","V1","V2","V3","V4"` + "\n\"1\",0,1,1,0\n\"2\",1,0,0,0\n\"3\",0,0,1,1\n\"4\",1,1,1,0",
		"spacer column":     with("0\n", ",0\n", "1\n", ",1\n"),
		"pasted":            "```csv\n" + plain + "```\n",
		"comments anywhere": "# seed 1\n" + plain + "# end",
	} {
		t.Run(name, func(t *testing.T) { expectLattice(t, []byte(text), Options{}, latticeOf("0110 1000 0011 1110")) })
	}
	for _, ring := range []string{"0,1,1,0,1", "sigma\n0\n1\n1\n0\n1\n", ",0\n0,0\n1,1\n2,1\n3,0\n4,1\n"} {
		expectLattice(t, []byte(ring), Options{}, latticeOf("01101"))
	}
}

func TestBadLatticeCSVIsExplained(t *testing.T) {
	for cause, text := range map[string]string{
		"the file is empty":                    "",
		"no data":                              "\n , \n",
		"no line holds sites":                  "hello\nworld\n",
		"unknown kind":                         "\xd0\xcf\x11\xe0\x01\x02",
		"line 2 has 3 values":                  "0,1,1,0\n1,0,0\n0,0,1,1\n1,1,1,0\n",
		`the value is "#N/A"`:                  "#N/A\n1\n0\n1\n1\n",
		`line 1, column 3: the value is ""`:    "0,1,,1,0",
		"3 rows of 4":                          "0,1,1,0\n1,0,0,0\n0,0,1,1\n",
		`line 1, column 2: the value is "l"`:   "0,l,1,0\n1,0,0,0\n0,0,1,1\n1,1,1,0\n",
		`line 2, column 2: the value is ""`:    "0,1,1,0\n1,,0,0\n0,0,1,1\n1,1,1,0\n",
		"line 4, column 3: the value is 2":     "0,1,1,0\n1,0,0,0\n\n0,0,2,1\n1,1,1,0\n",
		"line 1, column 1: the value is 0.25,": "0.25,1,1,0",
	} {
		_, err := Read([]byte(text), Options{})
		expectError(t, err, cause)
	}
}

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
	}
}

func TestBadPotentialIsExplained(t *testing.T) {
	for cause, text := range map[string]string{
		"no line holds numbers":    "r,J\n",
		"line 1 has 4 values":      "1,5,0,25\n",
		"line 3 has 1 values":      "r,J\n1,2\n3,\n",
		`line 1, column 2: "O.5"`:  "1,O.5\n2,0.1\n",
		`line 2, column 2: "NaN"`:  "1,1\n2,NaN\n",
		`column 1: "#DIV/0!"`:      "r,J\n#DIV/0!,1\n2,1\n",
		`column 3: "#REF!"`:        ",1, #REF!\n,2, 1\n",
		"lines 1 and 3 both":       "1,1\n2,1\n1.0,3\n",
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
	f.Fuzz(func(t *testing.T, data []byte) {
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
