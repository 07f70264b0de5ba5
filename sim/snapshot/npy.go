package snapshot

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/nanopattern/nanopattern/sim"
)

// The npyio module panics on a damaged header, allocates what a header claims and takes a
// truncated file for zeros, so uploads need this reader. The tests hold it to npyio's results.

const (
	npyMagic     = "\x93NUMPY"
	maxNPYHeader = 1 << 20
)

var errNPYHeader = errors.New("the NumPy header is damaged")

// array is a NumPy array whose header has been read, and whose elements are yet to be.
type array struct {
	order   binary.ByteOrder
	kind    byte // NumPy's b, i, u, f or U
	width   int  // bytes an element
	fortran bool
	shape   []int
	bytes   int64 // of all the elements
	body    io.Reader
}

// openArray reads the header of an .npy file of so many bytes.
func openArray(r io.Reader, size int64) (array, error) {
	body := &io.LimitedReader{R: r, N: size}
	header, err := readNPYHeader(body)
	if err != nil {
		return array{}, err
	}
	entry := func(key, value string) []string {
		return regexp.MustCompile(`['"]` + key + `['"]\s*:\s*` + value).FindStringSubmatch(header)
	}
	descr := entry("descr", `(?:['"]([^'"]*)['"]|\[)`)
	fortran := entry("fortran_order", `(True|False)`)
	shape := entry("shape", `\(([\d\s,L]*)\)`)
	if descr == nil || fortran == nil || shape == nil {
		return array{}, errNPYHeader
	}
	a := array{fortran: fortran[1] == "True", bytes: body.N, body: r}
	if err := a.setType(descr[1]); err != nil {
		return array{}, err
	}
	needed := float64(a.width) // a float cannot overflow
	for field := range strings.FieldsFuncSeq(shape[1], func(r rune) bool { return r < '0' || r > '9' }) {
		n, err := strconv.Atoi(field)
		if err != nil {
			return array{}, errNPYHeader
		}
		if n == 0 {
			return array{}, errors.New("the array is empty")
		}
		a.shape = append(a.shape, n)
		needed *= float64(n)
	}
	switch size := float64(a.bytes); {
	case size < needed:
		return array{}, fmt.Errorf("the file is cut short: its array needs %.0f bytes, and has %d", needed, a.bytes)
	case size > needed:
		return array{}, fmt.Errorf("%.0f bytes follow the array: the file is damaged, or holds several arrays", size-needed)
	}
	return a, nil
}

func readNPYHeader(r io.Reader) (string, error) {
	start := make([]byte, len(npyMagic)+2)
	if _, err := io.ReadFull(r, start); err != nil || string(start[:len(npyMagic)]) != npyMagic {
		return "", errNPYHeader
	}
	var lengthBytes [4]byte
	var err error
	switch major := start[len(npyMagic)]; major {
	case 1:
		_, err = io.ReadFull(r, lengthBytes[:2])
	case 2, 3:
		_, err = io.ReadFull(r, lengthBytes[:])
	default:
		return "", fmt.Errorf("NumPy format %d is unknown: 1 to 3 can be read", major)
	}
	length := binary.LittleEndian.Uint32(lengthBytes[:])
	if err != nil || length > maxNPYHeader {
		return "", errNPYHeader
	}
	header := make([]byte, length)
	if _, err := io.ReadFull(r, header); err != nil {
		return "", errors.New("the file is cut short inside its NumPy header")
	}
	return string(header), nil
}

func (a *array) setType(descr string) error {
	a.order = binary.LittleEndian
	if strings.HasPrefix(descr, ">") {
		a.order = binary.BigEndian
	}
	name := strings.TrimLeft(descr, "<>|=")
	if slices.Contains([]string{"b1", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8"}, name) {
		a.kind, a.width = name[0], int(name[1]-'0')
		return nil
	}
	if count, isText := strings.CutPrefix(name, "U"); isText {
		if runes, err := strconv.ParseUint(count, 10, 24); err == nil && runes > 0 {
			a.kind, a.width = 'U', 4*int(runes)
			return nil
		}
	}
	return fmt.Errorf("the array's type is %.20q, but must be bool, integer or float: convert it with .astype('uint8')", descr)
}

// each calls use on the elements in the file's order, holding only a few of them at a time.
func (a array) each(use func(element []byte) error) error {
	chunk := make([]byte, min(a.bytes, int64(a.width)*(1+1<<16/int64(a.width))))
	for left := a.bytes; left > 0; left -= int64(len(chunk)) {
		chunk = chunk[:min(left, int64(len(chunk)))]
		if _, err := io.ReadFull(a.body, chunk); err != nil {
			return fmt.Errorf("the array is damaged: %w", err)
		}
		for element := range slices.Chunk(chunk, a.width) {
			if err := use(element); err != nil {
				return err
			}
		}
	}
	// A zip archive checks its checksum only on reaching the end.
	if _, err := io.Copy(io.Discard, a.body); err != nil {
		return fmt.Errorf("the array is damaged: %w", err)
	}
	return nil
}

func (a array) bits(element []byte) uint64 {
	switch a.width {
	case 1:
		return uint64(element[0])
	case 2:
		return uint64(a.order.Uint16(element))
	case 4:
		return uint64(a.order.Uint32(element))
	default:
		return a.order.Uint64(element)
	}
}

func (a array) number(element []byte) float64 {
	bits := a.bits(element)
	switch {
	case a.kind == 'i':
		unused := 64 - 8*a.width
		return float64(int64(bits<<unused) >> unused)
	case a.kind != 'f':
		return float64(bits)
	case a.width == 2:
		// A half's bits, moved to their places in a single, are off only by the exponent's bias.
		return float64(math.Float32frombits(uint32(bits&0x8000)<<16|uint32(bits&0x7fff)<<13)) * 0x1p112
	case a.width == 4:
		return float64(math.Float32frombits(uint32(bits)))
	default:
		return math.Float64frombits(bits)
	}
}

func (a array) text() (string, error) {
	var text strings.Builder
	err := a.each(func(element []byte) error {
		for letter := range slices.Chunk(element, 4) {
			text.WriteRune(rune(a.order.Uint32(letter)))
		}
		return nil
	})
	return strings.TrimRight(text.String(), "\x00"), err
}

func readNPY(r io.Reader, size, maxBytes int64) (sim.Lattice, error) {
	a, err := openArray(r, size)
	if err != nil {
		return sim.Lattice{}, err
	}
	if _, _, err := a.grid(); err != nil {
		return sim.Lattice{}, err
	}
	if size > maxBytes {
		return sim.Lattice{}, errTooLarge(maxBytes)
	}
	return a.lattice()
}

// grid returns the rows and columns of an array that can be a lattice.
func (a array) grid() (rows, columns int, err error) {
	if a.kind == 'U' {
		return 0, 0, errors.New("the array holds text, but must be bool, integer or float")
	}
	sides := slices.DeleteFunc(slices.Clone(a.shape), func(n int) bool { return n == 1 })
	switch {
	case len(sides) == 1:
		sides = []int{1, sides[0]}
	case len(sides) == 3 && sides[1] == sides[2]:
		return 0, 0, fmt.Errorf("the array's shape is %v, a stack of %d lattices: save one of them, such as stack[-1]", a.shape, sides[0])
	case len(sides) != 2:
		return 0, 0, fmt.Errorf("the array's shape is %v, but a lattice has one or two dimensions", a.shape)
	case sides[1] == 2:
		return 0, 0, errors.New("the array has two columns, so it is no lattice: if they are r and J, save them as text, with numpy.savetxt")
	}
	_, err = shapeOf(sides[0], sides[1])
	return sides[0], sides[1], err
}

func (a array) lattice() (sim.Lattice, error) {
	rows, columns, err := a.grid()
	if err != nil {
		return sim.Lattice{}, err
	}
	lattice, err := shaped(rows, columns)
	if err != nil {
		return sim.Lattice{}, err
	}
	var values siteValues
	i := 0
	return lattice, a.each(func(element []byte) (err error) {
		row, column := i/columns, i%columns
		if a.fortran {
			row, column = i%rows, i/rows
		}
		i++
		if lattice.Sites[row*columns+column], err = values.site(a.number(element)); err != nil {
			return fmt.Errorf("at [%d, %d]: %w", row, column, err)
		}
		return nil
	})
}

// writeArray writes data, which descr and shape must describe, in NumPy's format 1.0.
func writeArray(w io.Writer, descr string, shape []int, data any) error {
	var sides strings.Builder
	for _, n := range shape {
		fmt.Fprintf(&sides, "%d, ", n)
	}
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }", descr, strings.TrimSpace(sides.String()))
	const prefix, alignment = len(npyMagic) + 4, 64
	header += strings.Repeat(" ", alignment-1-(prefix+len(header))%alignment) + "\n"
	start := binary.LittleEndian.AppendUint16([]byte(npyMagic+"\x01\x00"), uint16(len(header)))
	if _, err := w.Write(append(start, header...)); err != nil {
		return err
	}
	return binary.Write(w, binary.LittleEndian, data)
}

func writeSigma(w io.Writer, lattice sim.Lattice) error {
	return writeArray(w, "|u1", slices.Repeat([]int{lattice.Size}, lattice.Dim), lattice.Sites)
}
