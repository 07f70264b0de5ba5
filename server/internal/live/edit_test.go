package live

import (
	"bytes"
	"image"
	"image/jpeg"
	"math"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/snapshot"
)

func drawing(lattice sim.Lattice) string {
	var rows []string
	for i := 0; i < len(lattice.Sites); i += lattice.Size {
		rows = append(rows, strings.NewReplacer("\x00", ".", "\x01", "#").Replace(string(lattice.Sites[i:i+lattice.Size])))
	}
	return strings.Join(rows, " ")
}

func TestPaint(t *testing.T) {
	for _, c := range []struct {
		dim    int
		radius float64
		points []float64
		want   string
	}{
		{2, 0, []float64{1.5, 2.5}, "..... ..... .#... ..... ....."},
		{2, 1, []float64{0.5, 0.5}, "##..# #.... ..... ..... #...."},
		{2, 0, []float64{-1.5, 1.5, 0.5, 1.5, 0.5, 3.5}, "..... #..## #.... #.... ....."},
		{2, 4000, []float64{0, 0}, "##### ##### ##### ##### #####"},
		{1, 1, []float64{4.5, 77}, "#..##"},
	} {
		lattice := sim.Lattice{Dim: c.dim, Size: 5, Sites: make([]uint8, sim.Params{Dim: c.dim, Size: 5}.Sites())}
		paint(lattice, wire.Request{Add: true, Radius: c.radius, Points: c.points})
		equal(t, "drawing", drawing(lattice), c.want)
	}
}

func TestShapedStartsHoldTheCoverage(t *testing.T) {
	p := sim.Default()
	p.Size, p.Coverage = 5, 0.2
	equal(t, "disc", drawing(shapedStart(p, "disc")), "..... ..#.. .###. ..#.. .....")
	for _, p.Dim = range []int{1, 2} {
		for _, p.Coverage = range []float64{0, 0.13, 0.9, 1} {
			for _, start := range []string{"disc", "stripes"} {
				p.Size = 33
				equal(t, start, shapedStart(p, start).Particles(), int(math.Round(p.Coverage*float64(p.Sites()))))
			}
		}
	}
	// Linear theory gives 29.3 sites, so nine stripes fit best in 256.
	row, _, _ := strings.Cut(drawing(shapedStart(sim.Default(), "stripes")), " ")
	equal(t, "stripes", strings.Count(row, ".#"), 9)
}

func TestUndo(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, small())
		p.do("step", fields{"sweeps": 2})
		original := p.settled()
		for _, points := range [][]int{{4, 4}, {4, 4, 20, 20}} {
			p.do("brush", fields{"stroke": 1, "add": true, "radius": 4, "points": points})
		}
		painted := p.settled()
		equal(t, "painted", painted.frame.Coverage > 0.5 && !painted.state.Reproducible && painted.state.Undo == "stroke", true)
		p.do("reset", fields{"values": values{"size": "16"}, "start": "disc"})

		equal(t, "left to undo", p.do("undo", nil).state.Undo, "stroke")
		equal(t, "reset undone", bytes.Equal(p.settled().body, painted.body), true)
		p.set(values{"beta": "0.5"})
		p.do("undo", nil)
		s := p.settled()
		equal(t, "the whole stroke undone", bytes.Equal(s.body, original.body), true)
		equal(t, "settings", s.state.Values["coverage"]+" "+s.state.Values["beta"], "0.5 0.5")
		equal(t, "nothing left", refused(p.try("undo", nil, nil).reply.Refusals), "[]")

		for range undoDepth + 5 {
			p.do("reset", nil)
		}
		for range undoDepth {
			s = p.do("undo", nil)
		}
		equal(t, "left past the depth", s.state.Undo, "")
	})
}

func (p *page) upload(kind string, data []byte) []wire.Refusal {
	return p.try("upload", fields{"kind": kind, "name": "my file"}, data).reply.Refusals
}

func TestAnExportedStateGoesOnIdentically(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		first, second := join(t, hub, small()), join(t, hub, fields{"values": values{"size": "8"}, "paused": true})
		first.do("step", fields{"sweeps": 2})
		first.set(values{"chi": "0.2"})
		equal(t, "refused", refused(second.upload("lattice", first.do("export", nil).file)), "")
		first.do("step", fields{"sweeps": 3})
		second.do("step", fields{"sweeps": 3})
		equal(t, "same lattice", bytes.Equal(first.settled().body, second.settled().body), true)
		equal(t, "steps", second.settled().frame.Steps, 5*sweep)
	})
}

func TestUploads(t *testing.T) {
	withHub(t, limit.Limits{Size: 256, Unpacked: limit.MB / 2}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, small())
		p.set(values{"q": "8"})
		empty := func(format snapshot.Format, size int) []byte {
			var file bytes.Buffer
			state := sim.State{Params: sim.Default(), Lattice: sim.Lattice{Dim: 2, Size: size, Sites: make([]uint8, size*size)}}
			state.Params.Size = size
			if err := snapshot.Write(&file, format, state); err != nil {
				t.Fatal(err)
			}
			return file.Bytes()
		}
		for want, data := range map[string][]byte{
			"my file:": []byte("not a lattice"), "--max-size": empty(snapshot.NPY, 512), "limit": empty(snapshot.NPZ, 1024),
		} {
			if got := p.upload("lattice", data); len(got) != 1 || !strings.Contains(got[0].Message, want) {
				t.Errorf("got %v, want a refusal with %q", got, want)
			}
		}
		equal(t, "undo after refusals", p.settled().state.Undo, "")

		photo := image.NewGray(image.Rect(0, 0, 90, 60))
		for i := range photo.Pix {
			photo.Pix[i] = uint8(i / 22)
		}
		var file bytes.Buffer
		if err := jpeg.Encode(&file, photo, nil); err != nil {
			t.Fatal(err)
		}
		equal(t, "refused of a photo", refused(p.upload("lattice", file.Bytes())), "")
		s := p.settled()
		equal(t, "fitted, with the dark top full", s.frame.Size == 32 && s.body[0] == 0xff && s.body[127] == 0, true)

		p.upload("lattice", []byte(strings.Repeat("1,0,0,0,0\n", 5)))
		s = p.settled()
		equal(t, "size, q and coverage", s.state.Values["size"]+" "+s.state.Resolved["q"]+" "+s.state.Values["coverage"], "5 5 0.2")
		p.upload("potential", []byte("r,J\n1,0.5\n2,-0.25\n"))
		equal(t, "table", p.settled().state.Link["table"], "1:0.5,2:-0.25")
	})
}

// FuzzCommand sends a run any message that decodes. None may end it.
func FuzzCommand(f *testing.F) {
	for _, text := range []string{
		`{"type":"set","seq":1,"values":{"method":"multilevel","levels":"4,2","dim":"1","potential":"kac"}}`,
		`{"type":"reset","seq":1,"start":"stripes","values":{"ra":"0.01","j0":"-1e6","coverage":"1"}}`,
		`{"type":"brush","seq":1,"stroke":0,"add":false,"radius":0,"points":[-262144,262144,262144,-262144]}`,
		`{"type":"anneal","seq":1,"anneal":{"from":1e15,"to":1e-320,"seconds":0.1}}`,
		`{"type":"upload","seq":1,"kind":"potential","name":""}` + "\n1,1e6\n9,-3",
		`{"type":"upload","seq":1,"kind":"lattice","name":""}` + "\n1,0,1,1",
		`{"type":"move","seq":1,"until":"made"}`,
		`{"type":"seek","seq":1,"position":0.5}`,
		`{"type":"hello","version":1}`,
	} {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		command, err := wire.Decode(wire.Message{Data: data, Binary: true})
		// On a clock that stands still while it computes, these would not end.
		if err != nil || command.Type == "step" || command.Type == "speed" {
			return
		}
		withHub(t, limit.Limits{Size: 24}, func(t *testing.T, hub *Hub) {
			p := join(t, hub, fields{"values": values{"size": "8"}})
			p.Do(t.Context(), command)
			if s := p.after(measuresGap + frameInterval); s.ended != nil || s.frame.Steps == 0 && s.state.Playing {
				t.Errorf("the run ended with %v, at step %d", s.ended, s.frame.Steps)
			}
		})
	})
}

func TestATableWithNoEffectIsNotedOnce(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, small())
		notes := func(kind string, f fields, data []byte) int { return len(p.try(kind, f, data).reply.Notes) }
		equal(t, "typed", notes("set", fields{"values": values{"potential": "custom", "table": "1e-9:1"}}, nil), 1)
		equal(t, "after another change", notes("set", fields{"values": values{"beta": "1"}}, nil), 0)
		equal(t, "in a state", notes("upload", fields{"kind": "any", "name": "s"}, p.do("export", nil).file), 1)
		equal(t, "in joules", notes("upload", fields{"kind": "any", "name": "j"}, []byte("r,J\n1,4e-21\n")), 1)
	})
}
