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

const npyMagic = "\x93NUMPY"

var errNPYHeader = errors.New("the NumPy header is damaged")

// array is a NumPy array, its elements still encoded.
type array struct {
	order   binary.ByteOrder
	kind    byte // NumPy's b, i, u, f or U
	width   int  // bytes an element
	fortran bool
	shape   []int
	data    []byte
}

func parseArray(data []byte) (array, error) {
	header, body, err := splitNPY(data)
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
	a := array{fortran: fortran[1] == "True"}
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
	switch size := float64(len(body)); {
	case size < needed:
		return array{}, fmt.Errorf("the file is cut short: its array needs %.0f bytes, and has %d", needed, len(body))
	case size > needed:
		return array{}, fmt.Errorf("%.0f bytes follow the array: the file is damaged, or holds several arrays", size-needed)
	}
	a.data = body
	return a, nil
}

func splitNPY(data []byte) (header string, body []byte, err error) {
	const lengthAt = len(npyMagic) + 2
	if len(data) < lengthAt+4 || string(data[:len(npyMagic)]) != npyMagic {
		return "", nil, errNPYHeader
	}
	var length uint64
	switch major := data[len(npyMagic)]; major {
	case 1:
		length, data = uint64(binary.LittleEndian.Uint16(data[lengthAt:])), data[lengthAt+2:]
	case 2, 3:
		length, data = uint64(binary.LittleEndian.Uint32(data[lengthAt:])), data[lengthAt+4:]
	default:
		return "", nil, fmt.Errorf("NumPy format %d is unknown: 1 to 3 can be read", major)
	}
	if length > uint64(len(data)) {
		return "", nil, errors.New("the file is cut short inside its NumPy header")
	}
	return string(data[:length]), data[length:], nil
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

func (a array) bits(i int) uint64 {
	element := a.data[i*a.width:]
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

func (a array) number(i int) float64 {
	bits := a.bits(i)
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

func (a array) text() string {
	var text strings.Builder
	for element := range slices.Chunk(a.data, 4) {
		text.WriteRune(rune(a.order.Uint32(element)))
	}
	return strings.TrimRight(text.String(), "\x00")
}

func readNPY(data []byte) (sim.Lattice, error) {
	a, err := parseArray(data)
	if err != nil {
		return sim.Lattice{}, err
	}
	return a.lattice()
}

func (a array) lattice() (sim.Lattice, error) {
	if a.kind == 'U' {
		return sim.Lattice{}, errors.New("the array holds text, but must be bool, integer or float")
	}
	sides := slices.DeleteFunc(slices.Clone(a.shape), func(n int) bool { return n == 1 })
	if len(sides) == 1 {
		sides = []int{1, sides[0]}
	}
	if len(sides) != 2 {
		return sim.Lattice{}, fmt.Errorf("the array's shape is %v, but a lattice has one or two dimensions", a.shape)
	}
	rows, columns := sides[0], sides[1]
	lattice, err := shaped(rows, columns)
	if err != nil {
		return sim.Lattice{}, err
	}
	var values siteValues
	for i := range lattice.Sites {
		row, column, element := i/columns, i%columns, i
		if a.fortran {
			element = column*rows + row
		}
		if lattice.Sites[i], err = values.site(a.number(element)); err != nil {
			return sim.Lattice{}, fmt.Errorf("at [%d, %d]: %w", row, column, err)
		}
	}
	return lattice, nil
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
