package job

import (
	"github.com/nanopattern/nanopattern/server/internal/limit"
)

// Kinds returns every kind of job by name, for one server.
func Kinds(limits limit.Limits) map[string]Kind {
	compare, hysteresis := compareForm(limits), hysteresisForm(limits)
	figures := &figures{}
	return map[string]Kind{
		"compare-settings":    compare.settingsJob,
		"compare":             (&comparisons{form: compare, figures: figures}).job,
		"hysteresis-settings": hysteresis.settingsJob,
		"hysteresis":          hysteresisJob(hysteresis, figures),
		"figure":              figures.job,
		"phase-map":           phaseJob,
		"picture":             pictureJob(limits),
		"match":               matchJob,
	}
}
