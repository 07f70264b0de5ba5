package cli

import (
	"encoding/csv"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func succeedWith(t *testing.T, line string, more ...string) string {
	t.Helper()
	stdout, stderr, code := execute(t, append(strings.Fields(line), more...)...)
	if code != 0 {
		t.Fatalf("%s: exit %d: %s", line, code, stderr)
	}
	return stdout
}

// csvRecords reads a file's rows by the names of its columns.
func csvRecords(t *testing.T, path string) []map[string]string {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	records := make([]map[string]string, len(rows)-1)
	for i, row := range rows[1:] {
		records[i] = map[string]string{}
		for column, name := range rows[0] {
			records[i][name] = row[column]
		}
	}
	return records
}

func TestCompareGivesTheSameFiguresAsJSONAndCSV(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	stdout := succeedWith(t, "compare --size 32 --qs 4,8 --methods cgmc,two-level --replicas 3 --steps 2e4 --json --out", dir)
	var document struct {
		Rows []struct {
			Method      string
			Q           int
			Observables map[string]struct {
				Value, Reference, Stderr float64
				Verdict                  string
			}
		}
	}
	if err := json.Unmarshal([]byte(stdout), &document); err != nil || len(document.Rows) != 4 {
		t.Fatalf("error %v in %s", err, stdout)
	}
	records := csvRecords(t, filepath.Join(dir, "compare.csv"))
	for _, row := range document.Rows {
		o := row.Observables["coarse_energy"]
		inCSV := slices.ContainsFunc(records, func(r map[string]string) bool {
			return r["method"] == row.Method && r["q"] == strconv.Itoa(row.Q) && r["move-cell"] == "8" &&
				r["verdict"] == o.Verdict && r["value"] == strconv.FormatFloat(o.Value, 'g', -1, 64)
		})
		if o.Reference >= 0 || o.Stderr <= 0 || !slices.Contains([]string{"differs", "within-noise", "undecided"}, o.Verdict) || !inCSV {
			t.Errorf("%s at q=%d: %+v, in the CSV: %t", row.Method, row.Q, o, inCSV)
		}
	}
	for name, start := range map[string]string{".svg": "<?xml", ".pdf": "%PDF", ".png": "\x89PNG", ".json": stdout, "-curves.csv": "method,"} {
		if data, err := os.ReadFile(filepath.Join(dir, "compare"+name)); err != nil || !strings.HasPrefix(string(data), start) {
			t.Errorf("compare%s is not what it should be (error %v)", name, err)
		}
	}
}

func TestCompareSetsTheAnnealedStudyBesideTheQuench(t *testing.T) {
	for schedule, quenchRows := range map[string]int{"": 2, "--schedule anneal": 0} {
		table := filepath.Join(t.TempDir(), "table.csv")
		stdout := succeedWith(t, "compare --size 32 --replicas 3 --steps 1e4 --anneal-sweeps 16 --seed 1 --json "+schedule+" --out", table)
		var document struct {
			Rows     []any
			Annealed struct {
				Summary string
				Rows    []struct {
					Method string
					Loss   struct {
						Value, Stderr float64
						Settled       *bool
					} `json:"information_loss"`
					Observables map[string]struct{ Settled *bool }
				}
			}
		}
		if err := json.Unmarshal([]byte(stdout), &document); err != nil || len(document.Rows) != quenchRows || len(document.Annealed.Rows) != 1 {
			t.Fatalf("error %v in %s", err, stdout)
		}
		row := document.Annealed.Rows[0]
		if row.Method != "cgmc" || row.Loss.Value <= 0 || row.Loss.Stderr <= 0 || row.Loss.Settled == nil || row.Observables["coarse_energy"].Settled == nil {
			t.Errorf("got %+v", row)
		}
		loss := strconv.FormatFloat(row.Loss.Value, 'g', -1, 64)
		inCSV := slices.ContainsFunc(csvRecords(t, table), func(r map[string]string) bool { return r["final"] == "true" && r["value"] == loss })
		if inCSV != (quenchRows == 0) {
			t.Errorf("%q: the loss is in the CSV: %t", schedule, inCSV)
		}
	}
	if stdout := succeed(t, "compare --size 8 --steps 10 --replicas 2 --json --schedule quench"); strings.Contains(stdout, "annealed") {
		t.Errorf("the quench alone printed %s", stdout)
	}
}

func TestComparePrintsMovesLimitsAndInformationLoss(t *testing.T) {
	stdout := succeedWith(t, "compare --preset kac --size 8 --qs 2,4 --replicas 2 --steps 1e5 --tolerance 100% --seed 1")
	for _, want := range []string{"flip moves", "CGMC, q=2 (approximate)", "coverage within 100% up to q=4", "exact information loss on cells is 0.", "The information loss is"} {
		if !strings.Contains(stdout, want) {
			t.Errorf("no %q in\n%s", want, stdout)
		}
	}
}

func TestHysteresisDefaultsToThePapersFirstCase(t *testing.T) {
	table, picture := filepath.Join(t.TempDir(), "loop.CSV"), filepath.Join(t.TempDir(), "loop.svg")
	stdout := succeedWith(t, "hysteresis --dim 1 --sweeps 10 --replicas 1 --field-min -2 --field-max 9 --field-step 0,5", "--out", table, "--out", picture)
	if !strings.Contains(stdout, "ring of 64, ising-cw, flip moves") || !strings.Contains(stdout, "empties when the field rises to") {
		t.Errorf("printed\n%s", stdout)
	}
	if records := csvRecords(t, table); len(records) != 3*2*23 || records[23]["branch"] != "down" || records[23]["field"] != "9" || records[0]["stderr"] != "" {
		t.Errorf("%d rows, of which the 24th is %v", len(records), records[23])
	}
	if svg, err := os.ReadFile(picture); err != nil || !strings.Contains(string(svg), "infinite ring") {
		t.Errorf("the figure lacks the exact curve (error %v)", err)
	}
}

func TestStudiesRefuseBadInputBeforeTheyStart(t *testing.T) {
	for line, want := range map[string]string{
		"compare --qs 3":                       "qs must list cell sides: q must divide size 256",
		"compare --methods cgmc,magic":         `"magic" is none of two-level, mh`,
		"compare --schedule slow":              "schedule must be one of anneal, quench, both",
		"compare --replicas 1":                 "replicas must be a whole number from 2",
		"compare --beta hot":                   "beta must be",
		"compare --steps 1e15 --out a.gif":     "a.gif must end in one of .csv",
		"compare --steps 1e15 --out=":          "name a file or a folder",
		"compare --steps 1e15 --out no/a.csv":  "there is no folder no",
		"hysteresis --dynamics hop":            "dynamics must be flip",
		"hysteresis --field-min 7":             "field-max must be above field-min",
		"hysteresis --sweeps 1e7 --out a.xlsx": "a.xlsx must end in",
	} {
		if stdout, stderr, code := execute(t, strings.Fields(line)...); code != 1 || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%s: exit %d, %s", line, code, stderr)
		}
	}
}

func TestCompareTellsCellsOfOneSiteFromTheFineLevel(t *testing.T) {
	table := succeed(t, "compare --size 8 --q 1 --steps 100 --replicas 2 --methods two-level")
	if !regexp.MustCompile(`q=1: \S+, fine: `).MatchString(table) {
		t.Errorf("the levels are misnamed in\n%s", table)
	}
}

func TestStudiesRunTheLevelsThatAreGiven(t *testing.T) {
	for line, want := range map[string]string{
		"compare --steps 100 --levels 16,2":  `q=16: \S+, q=2: \S+, fine: `,
		"hysteresis --sweeps 1 --levels 8,2": `multilevel with splitting, q=8,2 `,
	} {
		if table := succeed(t, line+" --size 32 --replicas 2 --methods Multilevel"); !regexp.MustCompile(want).MatchString(table) {
			t.Errorf("%s: no %q in\n%s", line, want, table)
		}
	}
}
