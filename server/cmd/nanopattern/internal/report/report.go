// Package report lays out a comparison with published results, as one
// self-contained HTML page or as Markdown.
package report

import (
	_ "embed" // for the style sheet
	"encoding/base64"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/a-h/templ"
)

//go:embed report.css
var styleSheet string

// Report is a whole comparison.
type Report struct {
	Title    string `json:"title"`
	Citation string `json:"citation"`
	// Caution, if any, says why the findings should not be relied on.
	Caution string `json:"caution,omitempty"`
	// Notes say how the figures were made, and on what.
	Notes    []string  `json:"notes"`
	Sections []Section `json:"sections"`
}

// Section remakes one published table or figure.
type Section struct {
	Name     string    `json:"name"` // such as "Table 2"
	Title    string    `json:"title"`
	Setup    string    `json:"setup"`
	Tables   []Table   `json:"tables"`
	Findings []Finding `json:"findings"`
	// Charts are SVG, and Pictures are PNG with a pixel for each site or cell.
	Charts   []Image `json:"-"`
	Pictures []Image `json:"-"`
}

// Table has a cell for each column in each row. The first names the row.
type Table struct {
	Columns []Column `json:"columns"`
	Rows    [][]Cell `json:"rows"`
}

// Column holds either published figures or ours.
type Column struct {
	Name      string `json:"name"`
	Published bool   `json:"published"`
}

// Cell is text for people, with the unrounded number behind it if there is one.
type Cell struct {
	Text   string   `json:"text"`
	Value  *float64 `json:"value,omitempty"`
	Stderr *float64 `json:"stderr,omitempty"`
}

// Finding says whether one published result came out again.
type Finding struct {
	Agrees bool   `json:"agrees"`
	Text   string `json:"text"`
}

// Image is the contents of an image file.
type Image struct {
	Caption string
	Data    []byte
}

func (i Image) url(mediaType string) templ.SafeURL {
	return templ.SafeURL("data:" + mediaType + ";base64," + base64.StdEncoding.EncodeToString(i.Data))
}

func (c Column) heading() string {
	if c.Published {
		return "paper: " + c.Name
	}
	return c.Name
}

func (f Finding) verdict() string {
	if f.Agrees {
		return "Agrees"
	}
	return "Disagrees"
}

func (s Section) anchor() string { return strings.ToLower(strings.ReplaceAll(s.Name, " ", "-")) }

func (s Section) agreeing() (count int) {
	for _, f := range s.Findings {
		if f.Agrees {
			count++
		}
	}
	return count
}

// WriteMarkdown writes all but the images, with the tables aligned so that they
// also read well on a terminal.
func (r Report) WriteMarkdown(w io.Writer) error {
	var text strings.Builder
	if r.Caution != "" {
		fmt.Fprintf(&text, "**%s**\n\n", r.Caution)
	}
	for _, note := range r.Notes {
		fmt.Fprintf(&text, "- %s\n", note)
	}
	for _, s := range r.Sections {
		fmt.Fprintf(&text, "\n## %s: %s\n\n%s\n\n", s.Name, s.Title, s.Setup)
		for _, table := range s.Tables {
			text.WriteString(table.markdown() + "\n")
		}
		for _, f := range s.Findings {
			fmt.Fprintf(&text, "- **%s.** %s\n", f.verdict(), f.Text)
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func (t Table) markdown() string {
	lines := make([]string, len(t.Rows)+2)
	for i, column := range t.Columns {
		width := max(3, utf8.RuneCountInString(column.heading()))
		for _, row := range t.Rows {
			width = max(width, utf8.RuneCountInString(row[i].Text))
		}
		format, rule := "| %*s ", strings.Repeat("-", width-1)+":"
		if i == 0 {
			format, rule = "| %-*s ", strings.Repeat("-", width)
		}
		lines[0] += fmt.Sprintf(format, width, column.heading())
		lines[1] += fmt.Sprintf(format, width, rule)
		for r, row := range t.Rows {
			lines[r+2] += fmt.Sprintf(format, width, row[i].Text)
		}
	}
	return strings.Join(lines, "|\n") + "|\n"
}
