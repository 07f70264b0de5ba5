package job

import (
	"context"
	"encoding/json"
	"maps"
	"net/url"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/sim"
)

type countingHost struct{ slices, reports atomic.Int64 }

func (h *countingHost) Slice(_ context.Context, work func()) error {
	h.slices.Add(1)
	work()
	return nil
}

func (h *countingHost) Report(any) { h.reports.Add(1) }

func query(t *testing.T, text string) values {
	t.Helper()
	parsed, err := url.ParseQuery(text)
	if err != nil {
		t.Fatal(err)
	}
	v := values{}
	for name := range parsed {
		v[name] = parsed.Get(name)
	}
	return v
}

func perform[Result any](t *testing.T, kind Kind, r any) (Result, *countingHost) {
	t.Helper()
	options, err := json.Marshal(r)
	if err != nil {
		t.Fatal(err)
	}
	plan, err := kind(options)
	if err != nil {
		t.Fatal(err)
	}
	host := &countingHost{}
	result, err := plan.Run(t.Context(), host)
	if err != nil {
		t.Fatal(err)
	}
	return result.(Result), host
}

func defaultKinds() map[string]Kind { return Kinds(limit.Limits{}.OrDefault()) }

func TestSettingsApplyWhatTheyCanAndNameTheRest(t *testing.T) {
	const ising = "potential=ising-cw&k=1&j0=5&size=64&q=4&beta=1&dynamics=flip&field=4.5&strategy=splitting"
	for _, c := range []struct{ page, link, change, want, refused string }{
		{"compare", "beta=0,3&Steps=5e7&tolerance=3%25", "", "beta=0.3&steps=50000000&tolerance=0.03", ""},
		{"compare", "beta=hot&qs=7&replicas=4&colour=red", "", "replicas=4", "beta colour qs"},
		{"compare", "replicas=4", "replicas=1", "replicas=4", "replicas"},
		{"compare", "replicas=4", "replicas=", "", ""},
		{"compare", "qs=4&replicas=4&beta=1", "preset=discs", "beta=0.3&coverage=0.25", ""},
		{"compare", "q=16&qs=16,32", "size=100", "size=100", "qs"},
		{"compare", "qs=4,8", "q=4", "q=4&qs=4,8", ""},
		{"compare", "qs=4,8", "q=16", "q=16", ""},
		{"compare", "size=8192&beta=1", "", "beta=1", "size"},
		{"compare", "size=1024", "potential=kac", "size=1024", "potential"},
		{"compare", "methods=approximate", "split=4", "methods=two-level:approximate&split=4", ""},
		{"hysteresis", "", "", ising, ""},
		{"hysteresis", "", "field-min=7", ising, "field-min"},
		{"hysteresis", "field-max=9", "field-min=10", ising + "&field-max=9", "field-min"},
		{"hysteresis", "field-min=7&field-max=9", "field-max=", ising + "&field-min=7&field-max=9", "field-max"},
		{"hysteresis", "potential=morse&dynamics=hop", "", "potential=morse&dynamics=flip", "dynamics"},
		{"hysteresis", "preset=separated", "", "potential=morse&dynamics=flip&chi=0&beta=0.1&method=mh", ""},
		{"compare", "methods=multilevel&levels=16,4&size=64", "", "methods=multilevel:corrections&method=multilevel&levels=16,4&size=64", ""},
	} {
		kind := defaultKinds()[c.page+"-settings"]
		s, _ := perform[shownSettings](t, kind, request{query(t, c.link+"&seed=1"), query(t, c.change)})
		var refused []string
		for _, refusal := range s.Refusals {
			refused = append(refused, refusal.Name)
		}
		slices.Sort(refused)
		if !maps.Equal(s.Link, query(t, c.want+"&seed=1")) || strings.Join(refused, " ") != c.refused {
			t.Errorf("%s?%s, then %s: got %v and %v", c.page, c.link, c.change, s.Link, s.Refusals)
		}
		if again, _ := perform[shownSettings](t, kind, request{Link: s.Link}); !maps.Equal(again.Resolved, s.Resolved) || len(again.Refusals) > 0 {
			t.Errorf("%s?%s: its link gives other settings: %v", c.page, c.link, again)
		}
	}
}

func TestSidesAroundQ(t *testing.T) {
	for link, want := range map[string][]int{
		"": {2, 4, 8, 16}, "q=1": {1, 2, 4, 8}, "q=256": {32, 64, 128, 256}, "size=7": {7}, "size=11": {1, 11},
	} {
		p, err := sim.Parse(query(t, link))
		if got := sidesAround(p); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, %v", link, got, err)
		}
	}
}

func TestOnlyANewToleranceNeedsNoNewRuns(t *testing.T) {
	kind := defaultKinds()["compare"]
	const link = "size=16&steps=2000&replicas=2&seed=1"
	first, host := perform[comparisonView](t, kind, request{Link: query(t, link)})
	if host.slices.Load() == 0 || host.reports.Load() == 0 || len(first.Pictures) != 3 || first.Files["compare.csv"] == "" {
		t.Fatalf("%d slices and %d reports gave %d pictures", host.slices.Load(), host.reports.Load(), len(first.Pictures))
	}
	for change, reruns := range map[string]bool{"tolerance=1": false, "seed=2": true, "steps=2001": true, "qs=8": true, "split=2": true} {
		view, host := perform[comparisonView](t, kind, request{query(t, link), query(t, change)})
		if (host.slices.Load() > 0) != reruns || (view.Tolerance == 1) == reruns {
			t.Errorf("%s: %d slices, tolerance %v", change, host.slices.Load(), view.Tolerance)
		}
	}
}

func TestAFinishedStudyGivesItsFigureWithoutRunningAgain(t *testing.T) {
	kinds := defaultKinds()
	compared, _ := perform[comparisonView](t, kinds["compare"], request{Link: query(t, "size=16&schedule=anneal&anneal-sweeps=16&replicas=2")})
	loops, _ := perform[loopsView](t, kinds["hysteresis"], request{Link: query(t, "size=8&sweeps=2&replicas=1")})
	for id, title := range map[string]string{compared.Figure: "Information loss", loops.Figure: "Coverage against field"} {
		file, host := perform[figureFile](t, kinds["figure"], values{"id": id, "format": "svg"})
		if !strings.Contains(string(file.Data), title) || host.slices.Load() != 1 {
			t.Errorf("%d slices gave a figure without %q", host.slices.Load(), title)
		}
	}
	for options, want := range map[string]string{`{"id":"none","format":"svg"}`: "no longer holds", `{"id":"` + loops.Figure + `","format":"gif"}`: "svg, pdf or png"} {
		if _, err := kinds["figure"](json.RawMessage(options)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", options, err)
		}
	}
}

func TestKeptFiguresAreBounded(t *testing.T) {
	var f figures
	first := f.keep(0, keptFigureBytes/3, nil)
	for _, settings := range []int{1, 1, 1, 2} {
		f.keep(settings, keptFigureBytes/3, nil)
	}
	if _, found := f.find(first); !found {
		t.Error("one study took several places")
	}
	huge := f.keep(3, 2*keptFigureBytes, nil)
	if _, found := f.find(huge); !found || len(f.kept) != 1 {
		t.Errorf("%d figures are kept", len(f.kept))
	}
}

func TestStudiesRefuseAnyBadRequest(t *testing.T) {
	for _, name := range []string{"compare", "hysteresis"} {
		for _, options := range []string{
			`{"link":{"beta":1}}`, `{"values":{}}`, `[]`, `{"link":{"beta":"NaN"}}`, `{"link":{"replicas":"-1"}}`, `{"link":{"size":"8192"}}`,
		} {
			if _, err := defaultKinds()[name](json.RawMessage(options)); err == nil {
				t.Errorf("%s took %s", name, options)
			}
		}
	}
}
