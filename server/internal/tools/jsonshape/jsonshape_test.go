package jsonshape

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestLacks(t *testing.T) {
	shapeOf := func(text string) Shape {
		var value any
		if err := json.Unmarshal([]byte(text), &value); err != nil {
			t.Fatal(err)
		}
		s := Shape{}
		s.Add("", value)
		return s
	}
	old := shapeOf(`{"rows": [{"q": 1}, {"q": null}], "note": null}`)
	for text, want := range map[string]string{
		`{"rows": [{"q": 2, "new": 1}], "note": "text"}`: "",
		`{"rows": [{"q": 2}]}`:                           ".note (<nil>)",
		`{"rows": [{"Q": 2}], "note": null}`:             ".rows[].q (float64)",
		`{"rows": [{"q": "2"}], "note": null}`:           ".rows[].q (float64)",
	} {
		if got := strings.Join(shapeOf(text).Lacks(old), ", "); got != want {
			t.Errorf("%s lacks %q, want %q", text, got, want)
		}
	}
}
