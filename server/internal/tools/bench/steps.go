package main

import (
	"fmt"
	"runtime"
	"strings"
	"time"

	"github.com/nanopattern/nanopattern/sim"
)

// drawnTable reaches 70 sites, with a point every two and kinks throughout, as the page's pencil draws it.
const drawnTable = "0:1,2:0.83,4:0.42,6:0.14,8:0.01,10:-0.012,12:-0.019,14:-0.021,16:-0.018,18:-0.017,20:-0.013,22:-0.012," +
	"24:-0.008,26:-0.007,28:-0.004,30:-0.004,32:-0.002,34:-0.003,36:-0.001,38:-0.002,40:-0.002,42:-0.001,44:-0.002,46:-0.001," +
	"48:0,50:-0.001,52:-0.001,54:-0.002,56:-0.001,58:-0.001,60:0,62:-0.001,64:-0.001,66:-0.001,68:-0.001,70:0"

// timed is a run to be timed.
type timed struct {
	settings string // "name=value name=value"
	threads  int
}

func (t timed) start() (*sim.Run, error) {
	values := map[string]string{"seed": "1"}
	for setting := range strings.FieldsSeq(t.settings) {
		name, value, _ := strings.Cut(setting, "=")
		values[name] = value
	}
	p, err := sim.Parse(values)
	if err != nil {
		return nil, err
	}
	run, err := sim.New(p)
	if err != nil {
		return nil, err
	}
	run.SetThreads(t.threads)
	return run, nil
}

// stepTimes is the nanoseconds a step of each run, over its first sweeps. Each sweep counts with its
// best time in three identical runs, which leaves out most of what other users of the machine cost it.
func stepTimes(sweeps int, runs ...timed) ([]float64, error) {
	best, times := make([][]time.Duration, len(runs)), make([]float64, len(runs))
	for repeat := range 3 {
		for i, t := range runs {
			run, err := t.start()
			if err != nil {
				return nil, err
			}
			runtime.GC()
			sites, total := run.Params().Sites(), time.Duration(0)
			for sweep := range sweeps {
				began := time.Now()
				run.Advance(int64(sites))
				if took := time.Since(began); repeat == 0 {
					best[i] = append(best[i], took)
				} else {
					best[i][sweep] = min(best[i][sweep], took)
				}
				total += best[i][sweep]
			}
			times[i] = float64(total) / float64(sweeps*sites)
		}
	}
	return times, nil
}

func largeLattices() ([]row, error) {
	ns, err := stepTimes(12, timed{"size=256", 1}, timed{"size=2048", 1}, timed{"size=4096", 1})
	if err != nil {
		return nil, err
	}
	return []row{{
		"a step of the first 12 sweeps at 2048² and at 4096², over one at 256²",
		fmt.Sprintf("%.2f× and %.2f× %.0f ns", ns[1]/ns[0], ns[2]/ns[0], ns[0]), "under 1.4×",
	}}, nil
}

func twoCores() ([]row, error) {
	r := row{"one run on two cores, at 1024² and at 2048²", "not measured: this machine has one core", "1.7× or more"}
	if runtime.GOMAXPROCS(0) > 1 {
		ns, err := stepTimes(12, timed{"size=1024", 1}, timed{"size=1024", 2}, timed{"size=2048", 1}, timed{"size=2048", 2})
		if err != nil {
			return nil, err
		}
		r.measured = fmt.Sprintf("%.2f× and %.2f×", ns[0]/ns[1], ns[2]/ns[3])
	}
	return []row{r}, nil
}

func longRanges() ([]row, error) {
	ns, err := stepTimes(200, timed{"", 1}, timed{"potential=morse-exp beta=0.1 chi=0.2", 1},
		timed{"potential=kac beta=6", 1}, timed{"potential=custom beta=0.11 table=" + drawnTable, 1})
	if err != nil {
		return nil, err
	}
	cost := func(i int) string { return fmt.Sprintf("%.0f ns, %.1f default steps", ns[i], ns[i]/ns[0]) }
	return []row{
		{"the default step", fmt.Sprintf("%.1f ns", ns[0]), ""},
		{"`--potential morse-exp --beta 0.1 --chi 0.2`", cost(1), "under 10"},
		{"`--potential kac --beta 6` in two dimensions", cost(2), "under 30"},
		{"a drawn `custom` table that reaches 70 sites, `--beta 0.11`", cost(3), "under 10"},
	}, nil
}

func hotLattice() ([]row, error) {
	ns, err := stepTimes(200, timed{"beta=0.08", 1})
	if err != nil {
		return nil, err
	}
	return []row{{"hot, `--beta 0.08`", fmt.Sprintf("%.0f ns", ns[0]), "under 50 ns"}}, nil
}
