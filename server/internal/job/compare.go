package job

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"sync"

	"github.com/nanopattern/nanopattern/server/internal/figure"
	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/results"
	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/study"
)

func compareForm(limits limit.Limits) form[study.CompareOptions] {
	f := form[study.CompareOptions]{settings.Compare(), limits}
	f.Defaults = func(p sim.Params) study.CompareOptions {
		o := study.NewCompareOptions(p)
		o.Qs = sidesAround(p) // The schedule stays the quench, which a client that names none expects.
		return o
	}
	return f
}

// sidesAround picks q and up to three more divisors of the size, mostly smaller, for the plot against q.
func sidesAround(p sim.Params) []int {
	const count = 4
	q := p.Resolved().Q
	var sides []int
	for side := 1; side <= p.Size; side++ {
		if p.Size%side == 0 && (side > 1 || q == 1) {
			sides = append(sides, side)
		}
	}
	first := max(min(slices.Index(sides, q)-2, len(sides)-count), 0)
	return sides[first:min(first+count, len(sides))]
}

// comparisons runs comparisons, and remembers the last few. A new tolerance, a
// reload, or a class opening one link is then answered at once.
type comparisons struct {
	form    form[study.CompareOptions]
	figures *figures

	mu     sync.Mutex
	recent []remembered
}

type remembered struct {
	key    string
	result study.Comparison
}

const (
	rememberedResults = 8
	rememberedBytes   = 4 * limit.MB // of one result
	rowBytes          = 8 << 10      // besides its lattice
	annealedRowBytes  = 48 << 10
)

func (c *comparisons) job(options json.RawMessage) (Plan, error) {
	o, err := c.form.strict(options)
	if err != nil {
		return Plan{}, err
	}
	key := fmt.Sprint(o.Lineup, o.Schedule, o.Steps, o.AnnealSweeps)
	if result, ok := c.recall(key); ok {
		return Plan{Run: func(context.Context, Host) (any, error) { return c.finalView(key, result.Judged(o.Tolerance)), nil }}, nil
	}
	return planOf(o.Work(), func(ctx context.Context, host Host) (any, error) {
		o.Pool.Slice = host.Slice
		o.Progress = func(partial study.Comparison) {
			if partial.Done() < 1 {
				host.Report(viewOf(partial))
			}
		}
		result, err := study.Compare(ctx, o)
		if err != nil {
			return nil, err
		}
		c.remember(key, result)
		return c.finalView(key, result), nil
	}), nil
}

func (c *comparisons) finalView(key string, result study.Comparison) comparisonView {
	view := viewOf(result)
	view.Figure = c.figures.keep([]any{key, result.Tolerance}, sizeOf(result), func() figure.Figure { return results.ComparisonFigure(result) })
	return view
}

// sizeOf estimates the bytes that a result holds.
func sizeOf(result study.Comparison) int {
	bytes := (len(result.Rows) + 1) * (result.Params.Sites() + rowBytes)
	if a := result.Annealed; a != nil {
		bytes += (len(a.Rows) + 1) * (result.Params.Sites() + annealedRowBytes)
	}
	return bytes
}

func (c *comparisons) recall(key string) (study.Comparison, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, r := range c.recent {
		if r.key == key {
			return r.result, true
		}
	}
	return study.Comparison{}, false
}

func (c *comparisons) remember(key string, result study.Comparison) {
	if sizeOf(result) > rememberedBytes {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.recent = slices.Insert(c.recent[:min(len(c.recent), rememberedResults-1)], 0, remembered{key, result})
}
