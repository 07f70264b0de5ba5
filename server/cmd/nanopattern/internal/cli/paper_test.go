package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/server/cmd/nanopattern/internal/report"
)

func TestPaperWritesASelfContainedReport(t *testing.T) {
	path := filepath.Join(t.TempDir(), "report.html")
	stdout, stderr, code := execute(t, "paper", "--quick", "--json", "--out", path)
	var r report.Report
	if err := json.Unmarshal([]byte(stdout), &r); code != 0 || err != nil || r.Caution == "" {
		t.Fatalf("exit %d, %v, caution %q: %s", code, err, r.Caution, stderr)
	}
	var names []string
	for _, section := range r.Sections {
		names = append(names, section.Name)
		if len(section.Findings) == 0 {
			t.Errorf("%s has no findings", section.Name)
		}
		for _, table := range section.Tables {
			for _, row := range table.Rows {
				if len(row) != len(table.Columns) {
					t.Errorf("%s: row %q has %d cells for %d columns", section.Name, row[0].Text, len(row), len(table.Columns))
				}
			}
		}
	}
	slices.Sort(names)
	if got := strings.Join(names, ","); got != "Figure 2,Figure 3,Figure 4,Figure 5,Figure 6,Figure 7,Figure 8,Table 2,Table 3,Table 4,Table 5" {
		t.Errorf("sections: %s", got)
	}

	file, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	images := regexp.MustCompile(`src="data:image/(png|svg\+xml);base64,[^"]{100,}"`)
	if count := len(images.FindAll(file, -1)); count != 21 {
		t.Errorf("%d images, want 6 charts and 15 pictures", count)
	}
	if fault := regexp.MustCompile(`src=|href="[^#d]|url\(|<script|NaN|%!`).Find(images.ReplaceAll(file, nil)); fault != nil {
		t.Errorf("the page contains %q", fault)
	}
}

func TestPaperRefusesABadFileBeforeRunning(t *testing.T) {
	for path, want := range map[string]string{"report.pdf": ".html", filepath.Join("missing", "report.html"): "no folder"} {
		if _, stderr, code := execute(t, "paper", "--out", filepath.Join(t.TempDir(), path)); code == 0 || !strings.Contains(stderr, want) {
			t.Errorf("%s: exit %d, %s", path, code, stderr)
		}
	}
}
