package wire

import (
	"crypto/subtle"
	"math/bits"
	"slices"
	"sync"
)

const (
	// keptFrames is how many frames back a viewer may be, and still get only the difference.
	keptFrames = 4
	// Once more than one site in maxChange differs, the difference compresses worse than the frame.
	maxChange = 8
)

// Frame is the header of a picture of the lattice at every level.
type Frame struct {
	Seq           int64   `json:"seq"`
	Epoch         int64   `json:"epoch"`
	Steps         int64   `json:"steps"`
	Coverage      float64 `json:"coverage"`
	Dim           int     `json:"dim"`
	Size          int     `json:"size"`
	Reconstructed bool    `json:"reconstructed"`
	Cells         []int   `json:"cells"`
	// Delta says that the payload is to be XORed with that of the frame before.
	Delta bool `json:"delta"`
	// Twin says that the twin's counts, at the side of the first of Cells, follow the sites.
	Twin bool `json:"twin,omitempty"`
}

// FrameID names a frame among all those of a server. The zero value names none.
type FrameID struct{ epoch, serial int64 }

// FrameEncoder makes the frames of one run. The zero value is ready to use.
type FrameEncoder struct {
	last   Frame
	serial int64
	recent []body
}

// body is the sites and then each level's counts, packed but not compressed.
type body struct {
	id    FrameID
	parts [][]byte
	twin  []byte
}

// PackedFrame is one frame. It is encoded when first asked for, and once for all the
// viewers that saw the same frame last.
type PackedFrame struct {
	ID    FrameID
	whole func() Message
	after map[FrameID]func() Message
	// withTwin is the same frame with the twin's counts, or nil if the run has no twin.
	withTwin *PackedFrame
}

// Add makes a frame from the sites, the counts of each level in header.Cells, and
// the twin's counts unless they are nil.
func (f *FrameEncoder) Add(header Frame, sites []uint8, counts [][]int32, twin []int32) *PackedFrame {
	header.Twin = twin != nil
	if header.Epoch != f.last.Epoch || !slices.Equal(header.Cells, f.last.Cells) || header.Twin != f.last.Twin {
		f.recent = nil
	}
	f.last = header
	f.serial++
	current := body{id: FrameID{header.Epoch, f.serial}, parts: [][]byte{Pack(sites)}}
	for _, level := range counts {
		current.parts = append(current.parts, packCounts(level, len(sites)/len(level)))
	}
	header.Twin = false
	frame := f.pack(header, current)
	if twin != nil {
		header.Twin, current.twin = true, packCounts(twin, len(sites)/len(twin))
		frame.withTwin = f.pack(header, current)
	}
	if f.recent = append(f.recent, current); len(f.recent) > keptFrames {
		f.recent = slices.Delete(f.recent, 0, 1)
	}
	return frame
}

func (f *FrameEncoder) pack(header Frame, current body) *PackedFrame {
	parts := current.payload(header.Twin)
	whole := sync.OnceValue(func() Message { return Encode("frame", header, compress(parts...)) })
	frame := &PackedFrame{ID: current.id, whole: whole, after: map[FrameID]func() Message{}}
	for _, earlier := range f.recent {
		frame.after[earlier.id] = sync.OnceValue(func() Message {
			difference, isSmall := minus(parts, earlier.payload(header.Twin))
			if !isSmall {
				return whole()
			}
			delta := header
			delta.Delta = true
			return Encode("frame", delta, compress(difference...))
		})
	}
	return frame
}

// For is the frame as a viewer gets it. One that did not ask for the twin never sees its counts.
func (f *PackedFrame) For(showsTwin bool) *PackedFrame {
	if showsTwin && f.withTwin != nil {
		return f.withTwin
	}
	return f
}

// After is the message for a viewer that was last sent the frame named shown.
func (f *PackedFrame) After(shown FrameID) Message {
	if encode, ok := f.after[shown]; ok {
		return encode()
	}
	return f.whole()
}

func (b body) payload(withTwin bool) [][]byte {
	if !withTwin {
		return b.parts
	}
	return slices.Concat(b.parts[:1], [][]byte{b.twin}, b.parts[1:])
}

func minus(parts, earlier [][]byte) (difference [][]byte, isSmall bool) {
	for i, part := range parts {
		difference = append(difference, make([]byte, len(part)))
		subtle.XORBytes(difference[i], part, earlier[i])
	}
	changed := 0
	for _, sites := range difference[0] {
		changed += bits.OnesCount8(sites)
	}
	return difference, changed*maxChange <= 8*len(difference[0])
}
