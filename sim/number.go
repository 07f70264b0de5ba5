package sim

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// digitGroups matches an underscore that sets off thousands.
var digitGroups = regexp.MustCompile(`\B_(\d{3})`)

// ParseNumber reads a finite number as people type it: 0.6, 0,6, 5e7 or
// 1_000_000. It refuses 50,000, which is fifty in half the world.
func ParseNumber(text string) (float64, error) {
	text = strings.TrimSpace(text)
	plain := strings.NewReplacer(",", ".", "−", "-").Replace(digitGroups.ReplaceAllString(text, "$1"))
	x, err := strconv.ParseFloat(plain, 64)
	// ParseFloat also takes hexadecimal, any underscores, Inf and NaN.
	if err != nil || strings.Trim(plain, "0123456789+-.eE") != "" {
		return 0, fmt.Errorf("%s is not a number such as 0.6 or 5e7", quote(text))
	}
	whole, fraction, _ := strings.Cut(strings.TrimLeft(text, "+-−"), ",")
	if len(fraction) == 3 && strings.Trim(fraction, "0123456789") == "" && len(whole) <= 3 && whole != "" && whole[0] != '0' {
		return 0, fmt.Errorf("%s is ambiguous: write %s or %s", quote(text), strings.ReplaceAll(text, ",", ""), formatNumber(x))
	}
	if x == 0 {
		return 0, nil // not −0
	}
	return x, nil
}

// Number reads text as one number of this parameter, and checks its range. Besides
// the forms of [ParseNumber], a whole number may end in k, M or G, a share may be
// a percentage, and the size may be written 256x256. The error is a [*ParamError].
func (s Spec) Number(text string) (float64, error) {
	x, err := s.parseNumber(strings.ToLower(strings.TrimSpace(text)))
	if err == nil {
		err = s.checkBounds(x)
	}
	if err != nil {
		return 0, s.refuse(text, err)
	}
	return x, nil
}

// parseNumber takes trimmed, lower-case text, in or out of range.
func (s Spec) parseNumber(text string) (float64, error) {
	if width, height, isSquare := cutSquare(text); isSquare && s.Name == "size" {
		if width != height {
			return 0, fmt.Errorf("%s is not a square", quote(text))
		}
		text = width
	}
	number, exponent := s.cutSuffix(text)
	x, err := ParseNumber(number)
	if err == nil && exponent != "" {
		// Moving the decimal point is exact, where 33.3/100 is not 0.333.
		x, err = ParseNumber(strconv.FormatFloat(x, 'f', -1, 64) + exponent)
	}
	if err == nil && s.Kind != Real && x != math.Trunc(x) {
		err = errNotAllowed
	}
	return x, err
}

// cutSuffix turns a number's suffix into an exponent. A real number takes no
// letter, since 300K or 5m would then be read as something that was not meant.
func (s Spec) cutSuffix(text string) (number, exponent string) {
	var exponents map[string]string
	switch {
	case s.Kind != Real:
		exponents = map[string]string{"k": "e3", "m": "e6", "g": "e9"}
	case s.Min == 0 && s.Max == 1:
		exponents = map[string]string{"%": "e-2"}
	}
	for suffix, exponent := range exponents {
		if number, found := strings.CutSuffix(text, suffix); found && strings.ContainsAny(number, "0123456789") {
			return number, exponent
		}
	}
	return text, ""
}

// cutSquare splits 256x256.
func cutSquare(text string) (width, height string, found bool) {
	width, height, found = strings.Cut(strings.ReplaceAll(text, "×", "x"), "x")
	width, height = strings.TrimSpace(width), strings.TrimSpace(height)
	return width, height, found && width != "" && height != ""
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
