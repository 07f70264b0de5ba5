package picture

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const maxBytes = 1 << 20

// files returns fixtures by name. Pillow, tifffile and libtiff's tiffcp wrote them.
func files(t *testing.T, pattern string) map[string][]byte {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join("testdata", pattern))
	if err != nil || len(paths) == 0 {
		t.Fatal("no fixtures:", err)
	}
	all := map[string][]byte{}
	for _, path := range paths {
		if all[filepath.Base(path)], err = os.ReadFile(path); err != nil {
			t.Fatal(err)
		}
	}
	return all
}

func decoded(t *testing.T, data []byte) *Picture {
	t.Helper()
	p, err := Decode(data, maxBytes)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// expectRamp wants the levels 7·i mod 251 at any scale, in 18 rows of 20, apart from some pixels.
func expectRamp(t *testing.T, p *Picture, tolerance float64, except ...int) {
	t.Helper()
	if p.Width != 20 || p.Height != 18 {
		t.Fatalf("it is %d×%d", p.Width, p.Height)
	}
	level := func(i int) float64 { return float64(p.At(i%20, i/20).G) }
	const highest = 215 // 7·215 mod 251 is 250
	for i := range 20 * 18 {
		got := 250 * (level(i) - level(0)) / (level(highest) - level(0))
		if want := float64(7 * i % 251); !slices.Contains(except, i) && (!(math.Abs(got-want) <= tolerance) || level(highest) < level(0)) {
			t.Fatalf("pixel %d is %v, not %v", i, got, want)
		}
	}
}

func TestDepthsAndCompressions(t *testing.T) {
	for name, data := range files(t, "ramps/*") {
		t.Run(name, func(t *testing.T) { expectRamp(t, decoded(t, data), 0.01) })
	}
}

func TestHotPixelsAndGapsLeaveTheRestItsLevels(t *testing.T) {
	expectRamp(t, decoded(t, files(t, "hot_pixels.tif")["hot_pixels.tif"]), 0.2, 63, 84, 105)
}

func TestFirstOfSeveralPages(t *testing.T) {
	p := decoded(t, files(t, "two_pages.tif")["two_pages.tif"])
	if expectRamp(t, p, 0.01); !p.MoreFrames || decoded(t, files(t, "ramps/*")["palette.tif"]).MoreFrames {
		t.Error("the second page is not told of, or a single one is")
	}
}

func TestTagsOutOfOrder(t *testing.T) {
	data := files(t, "ramps/*")["palette.tif"]
	first := data[binary.LittleEndian.Uint32(data[4:])+2:][:2*entryBytes]
	copy(first, slices.Concat(first[entryBytes:], first[:entryBytes]))
	expectRamp(t, decoded(t, data), 0.01)
}

func TestEveryOrientationIsTurnedUpright(t *testing.T) {
	for name, data := range files(t, "turned/*") {
		p := decoded(t, data)
		var levels []uint16
		for i := range p.Width * p.Height {
			levels = append(levels, p.At(i%p.Width, i/p.Width).G>>8)
		}
		if p.Width != 3 || !slices.Equal(levels, []uint16{0, 50, 100, 150, 200, 250}) {
			t.Errorf("%s is %d wide, with the levels %v", name, p.Width, levels)
		}
	}
}

func TestFormsThatAreNotReadAreNotCalledDamaged(t *testing.T) {
	unread := files(t, "unread/*")
	unread["run lengths"] = files(t, "ramps/*")["grey.bmp"]
	unread["run lengths"][30] = 1
	for name, data := range unread {
		if _, err := Decode(data, maxBytes); err == nil || !strings.Contains(err.Error(), "does not read") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// These files hold no such pixels, so decoding them would find them damaged.
func TestHugePicturesAreRefusedFromTheirHeaders(t *testing.T) {
	const side = 16000
	oneBit := slices.Concat([]byte("IHDR"), bytes.Repeat(binary.BigEndian.AppendUint32(nil, side), 2), []byte{1, 0, 0, 0, 0})
	huge := map[string][]byte{
		"png": binary.BigEndian.AppendUint32(slices.Concat([]byte("\x89PNG\r\n\x1a\n\x00\x00\x00\x0d"), oneBit), crc32.ChecksumIEEE(oneBit)),
	}
	for name, data := range files(t, "ramps/*.tif") {
		tags, _ := readDirectory(data)
		tags.set(tagWidth, side)
		tags.set(tagHeight, side)
		huge[name] = tags.file()
	}
	for name, data := range huge {
		if _, err := Decode(data, math.MaxInt64); err == nil || !strings.Contains(err.Error(), "16000×16000 pixels, the picture is too large") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestDamagedFilesGiveAnErrorOrAWholePicture(t *testing.T) {
	for name, whole := range files(t, "*/*") {
		random := rand.New(rand.NewPCG(1, 2))
		for range 200 {
			data := slices.Clone(whole)
			for range 2 {
				data[random.IntN(min(len(data), 250))] = uint8(random.IntN(256))
				data[len(data)-1-random.IntN(min(len(data), 250))] = uint8(random.IntN(256))
			}
			if random.IntN(4) == 0 {
				data = data[:random.IntN(len(data))]
			}
			if p, err := Decode(data, maxBytes); err == nil && (p.Bounds().Empty() || p.Width*p.Height > maxBytes) {
				t.Errorf("%s became %v", name, p.Bounds())
			} else if err == nil {
				p.At(p.Width-1, p.Height-1)
			}
		}
	}
}
