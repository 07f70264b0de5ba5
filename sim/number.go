package sim

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// ParseNumber reads a finite number as people type it: 0.6, 0,6 or 5e7. It
// refuses 50,000, which is fifty in half the world.
func ParseNumber(text string) (float64, error) {
	text = strings.TrimSpace(text)
	plain := strings.NewReplacer(",", ".", "−", "-").Replace(text)
	x, err := strconv.ParseFloat(plain, 64)
	// ParseFloat also takes hexadecimal, underscores, Inf and NaN.
	if err != nil || strings.Trim(plain, "0123456789+-.eE") != "" {
		return 0, fmt.Errorf("%s is not a number such as 0.6 or 5e7", quote(text))
	}
	whole, fraction, _ := strings.Cut(strings.TrimLeft(text, "+-−"), ",")
	if len(fraction) == 3 && strings.Trim(fraction, "0123456789") == "" && len(whole) <= 3 && whole != "" && whole[0] != '0' {
		return 0, fmt.Errorf("%s is ambiguous: write %s or %s", quote(text), strings.ReplaceAll(text, ",", ""), plain)
	}
	if x == 0 {
		return 0, nil // not −0
	}
	return x, nil
}

// formatNumber gives the shortest text that reads back as x.
func formatNumber(x float64) string {
	if size := math.Abs(x); x == 0 || size >= 1e-4 && size < 1e15 || size == maxSeed {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strings.Replace(strconv.FormatFloat(x, 'g', -1, 64), "e+", "e", 1)
}

// quote makes a user's text safe and short enough for a message.
func quote(text string) string {
	const longest = 40
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	return strconv.Quote(text)
}
