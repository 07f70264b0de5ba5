package study

import (
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/nanopattern/nanopattern/sim/measure"
)

// roundingError is the relative difference that summing in another order can make.
const roundingError = 1e-12

// studentQuantile is the multiple of the standard error that chance exceeds so often.
func studentQuantile(alpha float64, freedom int) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: float64(freedom)}.Quantile(1 - alpha/2)
}

func column(rows [][]float64, i int) []float64 {
	values := make([]float64, len(rows))
	for r, row := range rows {
		values[r] = row[i]
	}
	return values
}

// spread gives the mean of each column of replicas' values, and its standard error or 0.
func spread(rows [][]float64) (means, stderrs []float64) {
	means, stderrs = make([]float64, len(rows[0])), make([]float64, len(rows[0]))
	for i := range means {
		var stderr *float64
		if means[i], stderr = measure.Replicas(column(rows, i)); stderr != nil {
			stderrs[i] = *stderr
		}
	}
	return means, stderrs
}
