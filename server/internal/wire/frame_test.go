package wire_test

import (
	"bytes"
	"crypto/subtle"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/nanopattern/nanopattern/server/internal/tools/client"
	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
)

func decodeFrame(t *testing.T, message wire.Message) (header wire.Frame, body []byte) {
	t.Helper()
	var event client.Event
	event.Header, event.Payload = message.Split()
	body, err := event.Inflate()
	if err != nil {
		t.Fatal(err)
	}
	if err := event.Decode(&header); err != nil {
		t.Fatal(err)
	}
	return header, body
}

func addFrame(encoder *wire.FrameEncoder, epoch int64, lattice sim.Lattice, cells ...int) *wire.PackedFrame {
	var counts [][]int32
	for _, q := range cells {
		counts = append(counts, lattice.Counts(q))
	}
	return encoder.Add(wire.Frame{Epoch: epoch, Cells: cells}, lattice.Sites, counts, nil)
}

func TestFrameLayout(t *testing.T) {
	ring := sim.Lattice{Dim: 1, Size: 10, Sites: []uint8{1, 1, 0, 1, 0, 0, 0, 0, 0, 1}}
	_, body := decodeFrame(t, addFrame(&wire.FrameEncoder{}, 1, ring, 5, 2).After(wire.FrameID{}))
	if want := []byte{0b1011, 0b10, 3, 1, 2, 1, 0, 0, 1}; !bytes.Equal(body, want) {
		t.Errorf("got %v, want %v", body, want)
	}

	// A full cell of 256 sites no longer fits one byte, nor one of 65536 two.
	full := sim.Lattice{Dim: 2, Size: 256, Sites: bytes.Repeat([]uint8{1}, 1<<16)}
	_, body = decodeFrame(t, addFrame(&wire.FrameEncoder{}, 1, full, 256, 16).After(wire.FrameID{}))
	if want := append([]byte{0, 0, 1, 0}, bytes.Repeat([]byte{0, 1}, 256)...); !bytes.Equal(body[1<<13:], want) {
		t.Errorf("got counts %v", body[1<<13:])
	}
}

func TestUnpackUndoesPack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for size := 4; size < 30; size++ {
		p := sim.Params{Dim: 2, Size: size}
		sites := make([]uint8, p.Sites())
		for i := range sites {
			sites[i] = uint8(random.IntN(2))
		}
		bits := wire.Pack(sites)
		if got, err := wire.Unpack(bits, p); err != nil || !slices.Equal(got.Sites, sites) {
			t.Errorf("size %d: the sites changed, or %v", size, err)
		}
		if _, err := wire.Unpack(bits[1:], p); err == nil {
			t.Errorf("size %d: too few bytes were taken", size)
		}
	}
}

func TestViewersOfAnyPaceSeeTheSameFrames(t *testing.T) {
	run, err := sim.New(sim.Default())
	if err != nil {
		t.Fatal(err)
	}
	viewers := []struct {
		every, deltas, wantDeltas int
		shown                     wire.FrameID
		body                      []byte
	}{{every: 1, wantDeltas: 22}, {every: 3, wantDeltas: 6}, {every: 6, wantDeltas: 0}}
	var encoder wire.FrameEncoder
	for i := range 24 {
		run.Advance(2000)
		frame := addFrame(&encoder, 1, run.Lattice(), 8>>(i/12)) // the levels change half way
		_, want := decodeFrame(t, frame.After(wire.FrameID{}))
		for j := range viewers {
			if v := &viewers[j]; i%v.every == 0 {
				header, body := decodeFrame(t, frame.After(v.shown))
				if header.Delta {
					subtle.XORBytes(body, body, v.body)
					v.deltas++
				}
				if v.shown, v.body = frame.ID, body; !bytes.Equal(body, want) {
					t.Fatalf("frame %d is wrong for a viewer of every %d", i, v.every)
				}
			}
		}
	}
	for _, v := range viewers {
		if v.deltas != v.wantDeltas {
			t.Errorf("a viewer of every %d got %d differences, want %d", v.every, v.deltas, v.wantDeltas)
		}
	}
}
