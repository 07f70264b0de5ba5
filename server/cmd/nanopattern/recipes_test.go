package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/tools/client"
	"github.com/nanopattern/nanopattern/server/internal/wire"
)

const repository = "../../.."

// recipe matches the table and file that a section of the doc names, and the entry that follows.
var recipe = regexp.MustCompile("(?s)dd one entry to `(\\w+)` in `([\\w/.]+)`.*?```go\n(.*?)```")

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func writeTemporary(t *testing.T, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// recipesOverlay writes a file for the go command's -overlay, which adds the doc's entries to their tables.
func recipesOverlay(t *testing.T) string {
	t.Helper()
	recipes := recipe.FindAllStringSubmatch(string(must(os.ReadFile(repository+"/docs/architecture.md"))(t)), -1)
	if len(recipes) != 2 {
		t.Fatalf("the doc has %d recipes, want 2", len(recipes))
	}
	replacements := map[string]string{}
	for _, match := range recipes {
		table, path, entry := match[1], must(filepath.Abs(filepath.Join(repository, match[2])))(t), match[3]
		source := string(must(os.ReadFile(path))(t))
		// The table ends with the first "}}" that starts a line.
		span := regexp.MustCompile(`(?s)\nvar ` + table + ` = .*?\n}}\n`).FindStringIndex(source)
		if span == nil {
			t.Fatalf("%s has no table %s", path, table)
		}
		end := span[1] - len("}\n")
		replacements[path] = writeTemporary(t, []byte(source[:end]+",\n"+entry+source[end:]))
	}
	return writeTemporary(t, must(json.Marshal(map[string]any{"Replace": replacements}))(t))
}

// output runs a program with the words of a line, and then more, as its arguments.
func output(t *testing.T, program, line string, more ...string) []byte {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), program, append(strings.Fields(line), more...)...)
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s%s", program, line, err, stdout, &stderr)
	}
	return stdout
}

func decode[T any](t *testing.T, data []byte) (document T) {
	t.Helper()
	if err := json.Unmarshal(data, &document); err != nil {
		t.Fatal(err)
	}
	return document
}

func wantText(t *testing.T, where string, text []byte, pattern string) {
	t.Helper()
	if !regexp.MustCompile(pattern).Match(text) {
		t.Errorf("%s has no %s", where, pattern)
	}
}

// serve starts the program on a free port until the test ends, and returns its address.
func serve(t *testing.T, program string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), program, "serve", "--addr", "127.0.0.1:0")
	stdout := must(cmd.StdoutPipe())(t)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() }) // the test's context has killed it
	return regexp.MustCompile(`http://127\.0\.0\.1:\d+`).FindString(must(bufio.NewReader(stdout).ReadString('\n'))(t))
}

func page(t *testing.T, url string) []byte {
	t.Helper()
	response, err := http.Get(url)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	return must(io.ReadAll(response.Body))(t)
}

// awaitMessage opens the explorer's socket, and reads messages of one type until done accepts one.
func awaitMessage[T any](t *testing.T, url string, values client.Fields, kind string, done func(T) bool) T {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	c := must(client.Dial(ctx, url+"/ws", nil))(t)
	defer c.Drop()
	if err := c.Open(ctx, "hello", client.Fields{"values": values}, nil); err != nil {
		t.Fatal(err)
	}
	for {
		var message T
		if event := must(c.Receive(ctx))(t); event.Type == kind && event.Decode(&message) == nil && done(message) {
			return message
		}
	}
}

func TestRecipesOfTheArchitectureDoc(t *testing.T) {
	overlay, program := recipesOverlay(t), filepath.Join(t.TempDir(), "nanopattern.exe")
	output(t, "go", "build -buildvcs=false -overlay", overlay, "-o", program, ".")
	url := serve(t, program)

	t.Run("potential", func(t *testing.T) {
		// On a full ring the energy per site is −Σ J(r), up to the cut-off at 4 ra.
		var want float64
		for r := 1.0; r <= 6; r++ {
			want -= 2 * math.Exp(-r/1.5) / r
		}
		for _, method := range []string{"mh", "two-level", "multilevel", "cgmc"} {
			got := decode[struct {
				Params struct{ Cutoff int }
				Final  map[string]any
			}](t, output(t, program, "run --json --potential yukawa --j0 2 --ra 1.5 --rr 20 --dim 1 --size 64 --coverage 1 --steps 100 --method "+method))
			if energy, _ := got.Final["energy_per_site"].(float64); got.Params.Cutoff != 6 || math.Abs(energy-want) > 1e-6 {
				t.Errorf("%s: cut-off %d and energy %v, want 6 and %v", method, got.Params.Cutoff, energy, want)
			}
		}
		for _, path := range []string{"/", "/compare", "/hysteresis"} {
			wantText(t, path, page(t, url+path), `<option value="yukawa"`)
		}
		values := client.Fields{"potential": "yukawa", "ra": "2", "rr": "20", "size": "16"}
		if link := awaitMessage(t, url, values, "state", func(wire.State) bool { return true }).Link; link["ra"] != "2" || link["rr"] != "" {
			t.Errorf("the link is %v, want ra and no rr", link)
		}
		properties := output(t, "go", "test -v -vet=off -run TestLinkKeepsEveryPotential|TestTextRoundTrips -overlay", overlay, repository+"/sim", "-rapid.nofailfile")
		wantText(t, "the property tests", properties, `PASS: TestLinkKeepsEveryPotential/yukawa`)
	})

	t.Run("measurement", func(t *testing.T) {
		const discs = " --preset discs --size 64 --steps 3e5 --seed 1 "
		wantText(t, "run", output(t, program, "run"+discs), `largest disc +\d`)
		measured := decode[struct {
			Final struct{ Measurements map[string]float64 }
		}](t, output(t, program, "run --json"+discs)).Final.Measurements
		if mean := measured["disc_diameter"]; mean <= 0 || measured["largest_disc"] <= mean {
			t.Errorf("run measures %v", measured)
		}

		compared := output(t, program, "compare --methods cgmc --qs 2 --replicas 3"+discs)
		wantText(t, "compare", compared, `largest disc .*±.*(differs|within-noise|undecided)`)
		wantText(t, "/compare", page(t, url+"/compare"), `data-observable="largest_disc"`)

		column := func(dir string) (cells []string) {
			rows := must(csv.NewReader(bytes.NewReader(must(os.ReadFile(dir + "/results.csv"))(t))).ReadAll())(t)
			if i := slices.Index(rows[0], "final_largest_disc"); i >= 0 {
				for _, row := range rows[1:] {
					cells = append(cells, row[i])
				}
			}
			return cells
		}
		fresh, old := t.TempDir(), t.TempDir()
		output(t, program, "sweep --vary beta=0.3,0.4"+discs+"--out", fresh)
		if err := os.CopyFS(old, os.DirFS("internal/sweep/testdata/v1")); err != nil {
			t.Fatal(err)
		}
		output(t, program, "sweep merge", old)
		if cells := column(fresh); len(cells) != 2 || slices.Contains(cells, "") || !slices.Equal(column(old), []string{"", ""}) {
			t.Errorf("the column holds %q in a new sweep, and %q in an old one", cells, column(old))
		}

		wantText(t, "the explorer", page(t, url), `data-measurement="largest_disc"`)
		values := client.Fields{"preset": "discs", "size": "64", "seed": "1"}
		awaitMessage(t, url, values, "measures", func(m wire.Measures) bool { return m.Measurements["largest_disc"] != nil })
	})
}
