package wire

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"sync"

	"github.com/nanopattern/nanopattern/sim"
)

// Pack puts eight sites in a byte, the first in the lowest bit.
func Pack(sites []uint8) []byte {
	bits := make([]byte, (len(sites)+7)/8)
	whole := len(sites) / 8
	for i := range whole {
		// The product gathers the low bit of each byte in its top byte.
		bits[i] = byte(binary.LittleEndian.Uint64(sites[8*i:]) * 0x0102040810204080 >> 56)
	}
	for i, site := range sites[8*whole:] {
		bits[whole] |= site << i
	}
	return bits
}

// Unpack undoes [Pack] for a lattice with these parameters.
func Unpack(bits []byte, p sim.Params) (sim.Lattice, error) {
	if want := (p.Sites() + 7) / 8; len(bits) != want {
		return sim.Lattice{}, Errorf(Invalid, "a lattice of %d sites takes %d bytes, not %d", p.Sites(), want, len(bits))
	}
	sites := make([]uint8, p.Sites())
	whole := len(sites) / 8
	for i := range whole {
		// Byte n of the masked product holds bit n alone, and the sum carries it to that byte's top bit.
		spread := uint64(bits[i]) * 0x0101010101010101 & 0x8040201008040201
		binary.LittleEndian.PutUint64(sites[8*i:], (spread+0x7f7f7f7f7f7f7f7f)>>7&0x0101010101010101)
	}
	for i := 8 * whole; i < len(sites); i++ {
		sites[i] = bits[whole] >> (i % 8) & 1
	}
	return sim.Lattice{Dim: p.Dim, Size: p.Size, Sites: sites}, nil
}

// Picture is a small lattice inside a JSON result.
type Picture struct {
	Dim  int    `json:"dim"`
	Size int    `json:"size"`
	Bits []byte `json:"bits"`
}

// NewPicture packs a copy of the lattice.
func NewPicture(lattice sim.Lattice) Picture {
	return Picture{Dim: lattice.Dim, Size: lattice.Size, Bits: Pack(lattice.Sites)}
}

// Thumbnail is the end of a short run at one point of the phase map.
type Thumbnail struct {
	Coverage float64 `json:"coverage"`
	Beta     float64 `json:"beta"`
	Pattern  string  `json:"pattern"`
	Picture  Picture `json:"picture"`
}

// packCounts uses the fewest bytes that hold a full cell.
func packCounts(counts []int32, full int) []byte {
	packed := make([]byte, 0, len(counts))
	for _, count := range counts {
		switch {
		case full < 1<<8:
			packed = append(packed, byte(count))
		case full < 1<<16:
			packed = binary.LittleEndian.AppendUint16(packed, uint16(count))
		default:
			packed = binary.LittleEndian.AppendUint32(packed, uint32(count))
		}
	}
	return packed
}

// UnpackCounts makes a lattice that has the packed counts in its cells of side q. Each
// cell's particles take its first sites. It reports whether the counts fit the parameters.
func UnpackCounts(packed []byte, p sim.Params, q int) (lattice sim.Lattice, fits bool) {
	full, side := sim.Params{Dim: p.Dim, Size: q}.Sites(), p.Size/q
	width := len(packCounts([]int32{0}, full))
	if len(packed) != width*p.Sites()/full {
		return lattice, false
	}
	lattice = sim.Lattice{Dim: p.Dim, Size: p.Size, Sites: make([]uint8, p.Sites())}
	for cell := range len(packed) / width {
		var word [4]byte
		copy(word[:], packed[cell*width:][:width])
		count := binary.LittleEndian.Uint32(word[:])
		if count > uint32(full) {
			return sim.Lattice{}, false
		}
		corner := cell/side*q*p.Size + cell%side*q
		for i := range int(count) {
			lattice.Sites[corner+i/q*p.Size+i%q] = 1
		}
	}
	return lattice, true
}

// compressors are kept because each holds about a megabyte of tables.
var compressors = sync.Pool{New: func() any {
	writer, _ := zlib.NewWriterLevel(nil, zlib.BestSpeed) // fails only on a bad level
	return writer
}}

// compress starts a new deflate block for each part, since sites and counts have different statistics.
func compress(parts ...[]byte) []byte {
	writer := compressors.Get().(*zlib.Writer)
	defer compressors.Put(writer)
	var packed bytes.Buffer // writing to it cannot fail
	writer.Reset(&packed)
	for _, part := range parts {
		_, _ = writer.Write(part)
		_ = writer.Flush()
	}
	_ = writer.Close()
	return packed.Bytes()
}
