package sweep

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image/png"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/nanopattern/nanopattern/server/internal/figure"
	"github.com/nanopattern/nanopattern/sim/measure"
	"github.com/nanopattern/nanopattern/sim/snapshot"
)

const (
	diagramName   = "phase-diagram."
	maxThumbnails = 1200
	maxAlongAxis  = 50
	maxPanels     = 24
)

var errNoRoom = fmt.Errorf("no phase diagram: one has room for %d points, %d along an axis, in %d panels",
	maxThumbnails, maxAlongAxis, maxPanels)

// writeDiagram returns the files that it wrote.
func (f *Folder) writeDiagram(results []result) ([]string, error) {
	diagram, noRoom := f.diagram(results)
	var paths []string
	for _, format := range []figure.Format{figure.PNG, figure.SVG, figure.PDF} {
		path := filepath.Join(f.dir, diagramName+string(format))
		if noRoom != nil {
			// An earlier sweep's diagram would pass for this one's.
			if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return nil, err
			}
			continue
		}
		if err := snapshot.WriteAtomically(path, func(w io.Writer) error { return figure.Write(w, diagram, format) }); err != nil {
			return paths, err
		}
		paths = append(paths, path)
	}
	return paths, noRoom
}

// diagram plots two axes of the sweep, with a panel for each combination of the others.
func (f *Folder) diagram(results []result) (figure.Figure, error) {
	x, y := f.plotAxes()
	points, perPanel := len(f.runs)/f.plan.Replicas, x.len()*y.len()
	if points > maxThumbnails || max(x.len(), y.len()) > maxAlongAxis || points/perPanel > maxPanels {
		return nil, errNoRoom
	}
	cell := min(max(700/float64(max(x.len(), y.len())), 40), 100)
	var panels []*figure.Chart
	for first := 0; first < len(f.runs); first += f.plan.Replicas {
		at := f.runs[first].At
		title := f.panelTitle(at, x, y)
		i := slices.IndexFunc(panels, func(panel *figure.Chart) bool { return panel.Title == title })
		if i < 0 {
			i, panels = len(panels), append(panels, &figure.Chart{
				Title: title, X: x.axis(f.marked), Y: y.axis(f.marked),
				Width: max(cell*float64(x.len())+70, 260), Height: (cell+10)*float64(y.len()) + 85,
				Series: instability(f.plan.valuesAt(at), x, y),
			})
		}
		thumbnail := typical(results[first : first+f.plan.Replicas])
		thumbnail.X, thumbnail.Y, thumbnail.Width, thumbnail.Height = x.place(at), y.place(at), 1, 1
		panels[i].Thumbnails = append(panels[i].Thumbnails, thumbnail)
	}
	grid := figure.Grid{Title: "Phase diagram", Note: f.caption()}
	grid.Columns = min(max(int(1100/panels[0].Width), 1), len(panels))
	for _, panel := range panels {
		grid.Panels = append(grid.Panels, *panel)
	}
	return grid, nil
}

// plotAxes puts coverage across and beta up, as far as they vary.
func (f *Folder) plotAxes() (x, y scale) {
	across, up := f.plan.axisIndex("coverage"), f.plan.axisIndex("beta")
	for i := range f.plan.Axes {
		switch {
		case i == across || i == up:
		case across < 0:
			across = i
		case up < 0:
			up = i
		}
	}
	if across < 0 {
		across, up = up, across
	}
	return newScale(f.plan, across), newScale(f.plan, up)
}

// typical shows the first replica that has the commonest pattern.
func typical(replicas []result) figure.Thumbnail {
	votes := map[measure.Pattern]int{}
	for _, r := range replicas {
		if r.Summary != nil {
			votes[r.Summary.Final.Pattern]++
		}
	}
	support := func(r result) int {
		if r.Summary == nil {
			return 0
		}
		return votes[r.Summary.Final.Pattern]
	}
	best := slices.MaxFunc(replicas, func(a, b result) int { return cmp.Compare(support(a), support(b)) })
	switch {
	case best.Error != "":
		return figure.Thumbnail{Label: "failed"}
	case best.Summary == nil:
		return figure.Thumbnail{Label: "missing"}
	}
	thumbnail := figure.Thumbnail{Label: string(best.Summary.Final.Pattern)}
	if support(best) < len(replicas) {
		thumbnail.Label += fmt.Sprintf(" %d/%d", support(best), len(replicas))
	}
	if picture, err := png.Decode(bytes.NewReader(best.Thumbnail)); err == nil {
		thumbnail.Image = picture
	}
	return thumbnail
}
