package cli

import (
	"context"
	"encoding/json"
	"flag"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"pgregory.net/rapid"

	"github.com/nanopattern/nanopattern/server/internal/job"
	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/server/internal/wire"
)

// typedTexts has good and bad values, as people type them.
var typedTexts = map[string][]string{
	"preset": {"discs", "Kac", "ising-cw", "separated", "inverted discs", "strips"}, "size": {"64", "48x48", "30", "1k", "64.000"},
	"dim": {"1", "2D", "3"}, "beta": {"0,3", "1", "hot", "-1"}, "coverage": {"25%", "0.9", "50"}, "q": {"4", "16", "auto", "7"},
	"potential": {"morse-exp", "ising-cw", "custom"}, "dynamics": {"hop", "Flip", "global", "jump"}, "move-cell": {"2", "5"},
	"method": {"metropolis", "multilevel", "CGMC"}, "levels": {"16,4", "6,3", "8,3", "2"}, "strategy": {"approximate", "splitting"},
	"split": {"4", "-1"}, "field": {"2", "1e9"},

	"methods": {"multilevel", "cgmc,Multi-Level:splitting", "metropolis,approximate", "magic", "auto"},
	"qs":      {"2,4", "16", "7", "0"}, "replicas": {"1", "4", "2.000", "1e9"}, "steps": {"50M", "1_000_000", "100.000", "50,000", "0"},
	"schedule": {"Anneal", "quench", "slow"}, "anneal-sweeps": {"1k", "0"}, "tolerance": {"3%", "0.1", "5"}, "sweeps": {"10", "2k", "0"}, "field-min": {"-2", "7"}, "field-max": {"9", "-5"}, "field-step": {"0,5", "0"},
}

type pageSettings struct {
	Resolved, Link settings.Values
	Refusals       []wire.Refusal
	Notes          []string
}

type directHost struct{}

func (directHost) Slice(_ context.Context, work func()) error { work(); return nil }
func (directHost) Report(any)                                 {}

// askPage gives what a study's page is told of a link.
func askPage(t rapid.TB, limits limit.Limits, name string, link settings.Values) (shown pageSettings) {
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	request, err := json.Marshal(map[string]any{"link": link})
	check(err)
	plan, err := job.Kinds(limits.OrDefault())[name+"-settings"](request)
	check(err)
	result, err := plan.Run(context.Background(), directHost{})
	check(err)
	text, err := json.Marshal(result)
	check(err)
	check(json.Unmarshal(text, &shown))
	return shown
}

// askCommand gives the parameters and options that a command would run, with what it logs.
func askCommand[O settings.Options[O]](s settings.Study[O], values settings.Values) (resolved settings.Values, log string, err error) {
	var logged strings.Builder
	cmd := &cobra.Command{}
	cmd.SetOut(io.Discard)
	cmd.SetErr(&logged)
	c := newStudyCommand(cmd, s.Specs)
	for name, text := range values {
		if err := cmd.ParseFlags([]string{"--" + name, text}); err != nil {
			return nil, "", err
		}
	}
	o, err := readOptions(c, s)
	if err != nil {
		return nil, "", err
	}
	p := s.Lineup(&o).Params.Resolved()
	resolved = p.Values()
	maps.Copy(resolved, o.Values())
	return resolved, logged.String(), nil
}

func checkFrontsAgree[O settings.Options[O]](t *testing.T, name string, s settings.Study[O]) {
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == seed.DefValue {
		if err := seed.Value.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
	flags := newStudyCommand(&cobra.Command{}, s.Specs).cmd.Flags()
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(typedTexts)), func(name string) bool { return flags.Lookup(name) == nil })
	var ran, refused int
	for least := range 5 {
		rapid.Check(t, func(t *rapid.T) {
			values := settings.Values{"seed": "1"}
			for _, name := range rapid.SliceOfN(rapid.SampledFrom(names), least, 6).Draw(t, "names") {
				values[name] = rapid.SampledFrom(typedTexts[name]).Draw(t, name)
			}
			page := askPage(t, limit.Limits{StepCost: 1e12}, name, values)
			command, log, err := askCommand(s, values)
			if err != nil || len(page.Refusals) > 0 {
				if refused++; err == nil || len(page.Refusals) == 0 || page.Refusals[0].Message != err.Error() {
					t.Fatalf("%v: the page refuses %v, and the command %v", values, page.Refusals, err)
				}
				return
			}
			ran++
			for name, want := range page.Resolved {
				got := command[name]
				// A page has its own default cell sides and schedule, and names every strategy.
				if name == "methods" {
					strategy := ":" + command["strategy"]
					got, want = strings.ReplaceAll(got, strategy, ""), strings.ReplaceAll(want, strategy, "")
				}
				if got != want && (name != "qs" && name != "schedule" || values[name] != "") {
					t.Fatalf("%v: %s is %s on the page, and %s in the command", values, name, want, got)
				}
			}
			if strings.Count(log, "note:") != len(page.Notes) {
				t.Fatalf("%v: the page notes %q, and the command %q", values, page.Notes, log)
			}
		})
	}
	if ran < 50 || refused < 50 {
		t.Errorf("%d settings ran and %d were refused, which tests too little", ran, refused)
	}
}

func TestPageAndCommandReadSettingsAlike(t *testing.T) {
	checkFrontsAgree(t, "compare", settings.Compare())
	checkFrontsAgree(t, "hysteresis", settings.Hysteresis())
}

func TestARefusedSizeNamesTheLimitThatHolds(t *testing.T) {
	for _, size := range []string{"100000", "4096", "3", "big", "1e12", "100kx100k"} {
		page := askPage(t, limit.Limits{}, "compare", settings.Values{"size": size})
		if len(page.Refusals) != 1 || !strings.Contains(page.Refusals[0].Message, "2048") {
			t.Errorf("size=%s: %v", size, page.Refusals)
		}
	}
	if _, stderr, _ := execute(t, "run", "--size", "100000"); !strings.Contains(stderr, "from 4 to 8192") {
		t.Errorf("the command says %q", stderr)
	}
}

func TestAPointForThousandsIsKeptAndNoted(t *testing.T) {
	for line, want := range map[string]string{
		"run --size 8 --steps 100.000":                     "steps 100.000 is read as 100, ",
		"run --size 8 --sweeps 2.500":                      "write 2500 if you meant thousands",
		"run --size 8 --steps 1k --seed 7.000":             "seed 7.000 is read as 7, ",
		"compare --size 8 --replicas 2 --steps 100.000":    "write 100000 if you meant thousands",
		"run --size 8x8 --sweeps 1k --beta 1.000 --dim 2D": "",
	} {
		_, stderr, code := execute(t, strings.Fields(line)...)
		if code != 0 || !strings.Contains(stderr, want) || (want == "") != (stderr == "") {
			t.Errorf("%s: exit %d, %q", line, code, stderr)
		}
	}
	if got := summaryOf(t, "--size 8 --steps 100.000").Steps; got != 100 {
		t.Errorf("%d steps", got)
	}
}

func TestATableWithNoEffectRunsWithANote(t *testing.T) {
	t.Chdir(t.TempDir())
	for table, note := range map[string]string{
		"1e-9:0.8,4e-9:0.3": "no r of the table reaches one site", "1:3e-21,4:-1e-21": "too weak to matter", "0.5:1,1:1e-9": "", "1:0": "",
	} {
		page := askPage(t, limit.Limits{}, "compare", settings.Values{"potential": "custom", "table": table})
		_, typed, _ := execute(t, strings.Fields("run --size 8 --steps 1 -o s.npz --potential custom --table "+table)...)
		_, saved, code := execute(t, strings.Fields("run --from s.npz --steps 1")...)
		for _, log := range []string{typed, saved, strings.Join(page.Notes, "\n")} {
			if code != 0 || !strings.Contains(log, note) || strings.Count(log, "table") != min(len(note), 1) {
				t.Errorf("%s: exit %d, printed %q; want %q once", table, code, log, note)
			}
		}
	}
	if _, stderr, _ := execute(t, strings.Fields("run --size 8 --steps 1 --table 1:1")...); !strings.Contains(stderr, "add --potential custom") {
		t.Errorf("a table that does not apply printed %q", stderr)
	}
}
