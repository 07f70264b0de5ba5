package figure

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"
)

// An Axis is one side of a [Chart].
type Axis struct {
	Label    string
	Log      bool    // points at or below zero are left out
	Min, Max float64 // when equal, the axis fits the data
	Ticks    []Tick  // when empty, round numbers
}

// A Tick is a labelled position on an axis.
type Tick struct {
	At    float64
	Label string // when empty, the number
}

// TicksAt returns a numbered tick at each value.
func TicksAt[Number int | float64](values []Number) []Tick {
	ticks := make([]Tick, len(values))
	for i, v := range values {
		ticks[i].At = float64(v)
	}
	return ticks
}

func (a Axis) shows(v float64) bool {
	return !math.IsNaN(v) && !math.IsInf(v, 0) && (v > 0 || !a.Log)
}

// apply styles an axis that already spans the data, and pads that span by a fraction of itself.
func (a Axis) apply(axis *plot.Axis, padding float64) {
	axis.Label.Text, axis.Label.Padding = a.Label, 4
	style := textStyle(labelSize, textColor)
	axis.Label.TextStyle.Font, axis.Label.TextStyle.Color = style.Font, style.Color
	style = textStyle(smallSize, mutedColor)
	axis.Tick.Label.Font, axis.Tick.Label.Color = style.Font, style.Color
	axis.LineStyle = draw.LineStyle{Color: axisColor, Width: 0.6}
	axis.Tick.LineStyle, axis.Tick.Length, axis.Padding = axis.LineStyle, 3, 0
	axis.Tick.Marker = plot.TickerFunc(a.ticks)
	if a.Log {
		axis.Scale = plot.LogScale{}
	}
	switch {
	case a.Min < a.Max && a.shows(a.Min):
		axis.Min, axis.Max = a.Min, a.Max
	case axis.Min > axis.Max: // no data
		axis.Min, axis.Max = 1, 10
	case a.Log:
		low, high := pad(math.Log(axis.Min), math.Log(axis.Max), padding)
		axis.Min, axis.Max = math.Exp(max(low, -700)), math.Exp(min(high, 700)) // neither 0 nor infinite
	default:
		axis.Min, axis.Max = pad(axis.Min, axis.Max, padding)
	}
}

func pad(low, high, fraction float64) (float64, float64) {
	padding := fraction * (high - low)
	if scale := max(math.Abs(low), math.Abs(high)); high-low <= 1e-9*scale {
		padding = max(0.1*scale, 0.5)
	}
	return low - padding, high + padding
}

func (a Axis) ticks(low, high float64) []plot.Tick {
	chosen := a.Ticks
	if len(chosen) == 0 && a.Log {
		chosen = TicksAt(logTicks(low, high))
	} else if len(chosen) == 0 {
		chosen = TicksAt(linearTicks(low, high))
	}
	var ticks []plot.Tick
	for _, tick := range chosen {
		if tick.Label == "" {
			tick.Label = number(tick.At)
		}
		if low <= tick.At && tick.At <= high {
			ticks = append(ticks, plot.Tick{Value: tick.At, Label: tick.Label})
		}
	}
	return ticks
}

// linearTicks steps by 1, 2 or 5 times a power of ten. gonum's default labels only three.
func linearTicks(low, high float64) []float64 {
	const most = 8
	step := math.Pow(10, math.Floor(math.Log10((high-low)/most)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > most {
			step *= factor
		}
	}
	var ticks []float64
	for i := range most + 1 {
		ticks = append(ticks, (math.Ceil(low/step)+float64(i))*step)
	}
	return ticks
}

func logTicks(low, high float64) []float64 {
	decades := math.Log10(high) - math.Log10(low)
	if decades < 1 {
		return linearTicks(low, high)
	}
	var ticks []float64
	for power := math.Floor(math.Log10(low)); power <= math.Log10(high); power += math.Ceil(decades / 8) {
		decade := math.Pow(10, power)
		ticks = append(ticks, decade)
		if decades < 2.5 {
			ticks = append(ticks, 2*decade, 5*decade)
		}
	}
	return ticks
}

var typeset = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e−", "-", "−")

func number(v float64) string {
	if v == 0 {
		return "0"
	}
	return typeset.Replace(strconv.FormatFloat(v, 'g', 6, 64))
}
