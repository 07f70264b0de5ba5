package snapshot

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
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
		"pandas, as floats": "0.0,1.0,2.0,3.0\n" + with("1", "1.0", "0", "0.0"),
		"float index":       ",0.0,1.0,2.0,3.0\n0.0,0,1,1,0\n1.0,1,0,0,0\n2e0,0,0,1,1\n3.0,1,1,1,0\n",
		"R":                 `"","V1","V2","V3","V4"` + "\n\"1\",0,1,1,0\n\"2\",1,0,0,0\n\"3\",0,0,1,1\n\"4\",1,1,1,0",
		"spacer column":     with("0\n", ",0\n", "1\n", ",1\n"),
		"MATLAB":            "% sigma\n" + with(",", " ", "1", "1.0e+00", "0", "0.0e+00"),
		"Fortran":           with(",", " ", "1", "1.0D+00", "0", "0.0D+00"),
		"lettered":          "r,j,v,e\n" + plain,
		"pasted":            "```csv\n" + plain + "```\n",
		"comments anywhere": "# seed 1\n" + plain + "# end",
	} {
		t.Run(name, func(t *testing.T) {
			for _, kind := range []Kind{LatticeKind, AnyKind} {
				expectLattice(t, []byte(text), Options{Kind: kind}, latticeOf("0110 1000 0011 1110"))
			}
		})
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
		"unknown kind":                         "\xd1\xcf\x11\xe0\x01\x02",
		"line 2 has 3 values":                  "0,1,1,0\n1,0,0\n0,0,1,1\n1,1,1,0\n",
		`the value is "#N/A"`:                  "#N/A\n1\n0\n1\n1\n",
		`the value is "NA"`:                    "sigma\nNA\n1\n0\n1\n1\n",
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

func TestALeadingZeroMayBeALabel(t *testing.T) {
	const ring = "0110100111010001"
	column := func(digits string) string { return strings.Join(strings.Split(digits, ""), "\n") + "\n" }
	row := func(digits string) string { return strings.ReplaceAll(column(digits), "\n", ",") }
	for _, c := range []struct {
		name, text string
		size       int
		want, note string
	}{
		{"pandas Series", column("0" + ring), 0, ring, "read as a label from pandas, which leaves 16 sites"},
		{"below a title", "Run 3 of May\n" + column("0"+ring), 0, ring, "read as a label"},
		{"savetxt", column(ring), 0, ring, "read as a site, which makes 16"},
		{"size says site", column("0" + ring), 17, "0" + ring, ""},
		{"size says label", column(ring), 15, ring[1:], ""},
		{"named", "sigma\n" + column("0"+ring), 0, "0" + ring, ""},
		{"Series of floats", "0\n0.0\n1.0\n1.0\n0.0\n1.0\n", 0, "01101", "label"},
		{"Series of spins", "0\n-1\n1\n1\n-1\n1\n", 0, "01101", "label"},
		{"our own row", row(ring), 0, ring, ""},
		{"our own row of 17", row("0" + ring), 0, "0" + ring, "read as a site"},
		{"pandas row", ",0,1,2,3,4\n0,0,1,1,0,1\n", 0, "01101", ""},
		{"pandas row, no index", "0,1,2,3,4\n0,1,1,0,1\n", 0, "01101", ""},
		{"pandas row, named index", "run,0,1,2,3,4\n7,0,1,1,0,1\n", 0, "01101", ""},
		{"pandas row, as floats", "0.0,1.0,2.0,3.0,4.0\n0.0,1.0,1.0,0.0,1.0\n", 0, "01101", ""},
		{"Series and index, as floats", ",0.0\n0.0,0.0\n1.0,1.0\n2.0,1.0\n3.0,0.0\n4.0,1.0\n", 0, "01101", ""},
		{"beside a margin", ",0\n,1\n,1\n,0\n,1\n", 0, "01101", "read as a site"},
		{"R row", `"V1" "V2" "V3" "V4" "V5"` + "\n\"1\" 0 1 1 0 1\n", 0, "01101", ""},
		{"pandas Series and index", ",0\n0,0\n1,1\n2,1\n3,0\n4,1\n", 0, "01101", ""},
		{"index alone", "0,0\n1,1\n2,1\n3,0\n4,1\n", 0, "01101", "row numbers and the sites of a ring"},
	} {
		t.Run(c.name, func(t *testing.T) {
			options := Options{Size: c.size, Kind: AnyKind}
			expectLattice(t, []byte(c.text), options, latticeOf(c.want))
			file, _ := Read([]byte(c.text), options)
			expectNote(t, file, c.note)
		})
	}
}

func TestASiteMissingFromARingIsNoted(t *testing.T) {
	for text, note := range map[string]string{
		"sigma\n1\n1\n0\n1\n\n":        "",
		"sigma\n1\n1\n\"\"\n0\n1\n":    "line 4 holds no site",
		"sigma\n\n1\n1\n0\n1\n":        "line 2 holds no site",
		"sigma\nabout 0\n1\n1\n0\n1\n": "line 2 holds no site",
		",1,1,0,1":                     "column 1 holds no site",
	} {
		expectLattice(t, []byte(text), Options{}, latticeOf("1101"))
		file, _ := Read([]byte(text), Options{})
		expectNote(t, file, note)
	}
}
