package templates

import (
	"fmt"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
)

func TestExploreOffersEveryParameterAndPresetOnce(t *testing.T) {
	var page strings.Builder
	if err := Explore(false).Render(t.Context(), &page); err != nil {
		t.Fatal(err)
	}
	hooks := []string{`data-level="fine"`, `data-level="coarse"`}
	for _, spec := range sim.Specs() {
		hooks = append(hooks, fmt.Sprintf("data-param=%q", spec.Name))
		if spec.Slider != nil {
			hooks = append(hooks, fmt.Sprintf(`type="range" name=%q`, spec.Name))
		}
	}
	for _, preset := range sim.Presets() {
		hooks = append(hooks, fmt.Sprintf("data-preset=%q", preset.Name))
	}
	for _, hook := range hooks {
		if count := strings.Count(page.String(), hook); count != 1 {
			t.Errorf("the page has %s %d times, want once", hook, count)
		}
	}
}
