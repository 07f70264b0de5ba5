package report

import (
	"strings"
	"testing"
)

func TestMarkdownAlignsTablesAndStatesFindings(t *testing.T) {
	r := Report{Notes: []string{"A note."}, Sections: []Section{{
		Name: "Table 9", Title: "Sizes", Setup: "How.",
		Tables: []Table{{
			Columns: []Column{{Name: "method"}, {Name: "d", Published: true}, {Name: "d"}},
			Rows:    [][]Cell{{{Text: "mh"}, {Text: "8.7"}, {Text: "7.3 ± 0.1"}}},
		}},
		Findings: []Finding{{Agrees: true, Text: "Near."}, {Text: "Far."}},
	}}}
	const want = `- A note.

## Table 9: Sizes

How.

| method | paper: d |         d |
| ------ | -------: | --------: |
| mh     |      8.7 | 7.3 ± 0.1 |

- **Agrees.** Near.
- **Disagrees.** Far.
`
	var got strings.Builder
	if err := r.WriteMarkdown(&got); err != nil || got.String() != want {
		t.Errorf("got %v and\n%s", err, got.String())
	}
}
