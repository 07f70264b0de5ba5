// Package jobs holds the long computations that pages can start.
package jobs

import (
	"github.com/nanopattern/nanopattern/server/internal/job"
	"github.com/nanopattern/nanopattern/server/internal/limit"
)

// All returns every kind of job by name, for one server.
func All(limits limit.Limits) map[string]job.Kind {
	compare, hysteresis := compareForm(limits), hysteresisForm(limits)
	return map[string]job.Kind{
		"compare-settings":    compare.settingsJob,
		"compare":             (&comparisons{form: compare}).job,
		"hysteresis-settings": hysteresis.settingsJob,
		"hysteresis":          hysteresisJob(hysteresis),
		"phase-map":           phaseJob,
	}
}
