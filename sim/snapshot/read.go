package snapshot

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"strings"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/picture"
	"github.com/nanopattern/nanopattern/sim/potential"
)

const (
	defaultMaxBytes = 1 << 30
	headBytes       = 512 // enough to tell the format of a file
	sampleRows      = 50  // enough to tell what a text holds
)

// File is what a file held: a lattice, perhaps with its state, or else a potential.
type File struct {
	Lattice sim.Lattice
	// State is nil unless the file was a whole state.
	State *sim.State
	// Progress is the text that [SaveCheckpoint] put beside the state, if any.
	Progress string
	// Potential is nil unless the file was a table of r and J. It is in order of r.
	Potential []potential.Point
	// Notes tell of each guess that the reading rests on.
	Notes []Note
	// Note is the text of all Notes in one.
	Note string
}

// Note tells of a guess made in reading, which the user should hear of.
type Note struct {
	// Text is one line that says what was assumed and, if a change to the file overrides that, which.
	Text string
	// Option names the member of [Options] that overrides the guess, in lower case, if there is one.
	Option string
}

// Kind is what a file is expected to hold.
type Kind int

// The kinds. With AnyKind the contents decide.
const (
	LatticeKind Kind = iota // a state, an array, a picture, or sites as text
	PotentialKind
	AnyKind
)

// Options guide reading. The zero value suits lattices that the user trusts.
type Options struct {
	// MaxBytes limits the size of the contents once decompressed. Zero means 1 GiB.
	MaxBytes int64
	// Size is the number of sites across, where the file leaves doubt: in a picture that may be
	// scaled up, or a ring whose first value may be a label. Zero detects it.
	// With Fit it is the size to which the picture is scaled, and zero means the default size.
	Size int
	// Kind refuses files of another kind.
	Kind Kind

	// The rest are for pictures. Invert and Fit refuse any other file.

	// Invert swaps the occupied and the empty sites.
	Invert bool
	// Fit takes any picture of a pattern, such as a micrograph, and not only that of a lattice.
	Fit bool
	// Crop is the square of pixels that Fit uses. If it is empty, one is chosen.
	Crop image.Rectangle
	// Threshold is the first level that Fit takes for light, from 1 to 255. Zero chooses one.
	Threshold int
}

// Read reads a file of the kind that options name, and tells its format from the contents.
func Read(data []byte, options Options) (File, error) {
	return read(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), options)
}

// Load reads the file at path as [Read] does, and names it in any error. It reads no further
// than it must to refuse a file.
func Load(path string, options Options) (File, error) {
	stream, err := os.Open(path)
	if err != nil {
		return File{}, err
	}
	defer stream.Close()
	file, err := readOpen(stream, options)
	if err != nil {
		return File{}, fmt.Errorf("%s: %w", path, err)
	}
	return file, nil
}

func readOpen(stream *os.File, options Options) (File, error) {
	info, err := stream.Stat()
	switch {
	case err != nil:
		return File{}, err
	case info.IsDir():
		return File{}, errors.New("it is a folder, not a file")
	case info.Mode().IsRegular():
		return read(io.NewSectionReader(stream, 0, info.Size()), options)
	}
	// A pipe has no size, and can be read only once.
	maxBytes := cmp.Or(options.MaxBytes, defaultMaxBytes)
	data, err := io.ReadAll(io.LimitReader(stream, maxBytes))
	if err != nil {
		return File{}, err
	}
	if more, _ := stream.Read(make([]byte, 1)); more > 0 {
		return File{}, errTooLarge(maxBytes)
	}
	return Read(data, options)
}

func read(source *io.SectionReader, options Options) (File, error) {
	options.MaxBytes = cmp.Or(options.MaxBytes, defaultMaxBytes)
	file, err := readFormat(source, options)
	if err == nil && file.Potential == nil {
		err = file.Lattice.Validate()
		if options.Kind == PotentialKind {
			err = errNotPotential
		}
	}
	if err != nil {
		return File{}, err
	}
	var texts []string
	for _, note := range file.Notes {
		texts = append(texts, note.Text)
	}
	file.Note = strings.Join(texts, "; ")
	return file, nil
}

func readFormat(source *io.SectionReader, options Options) (File, error) {
	head := make([]byte, min(source.Size(), headBytes))
	if len(head) == 0 {
		return File{}, errors.New("the file is empty")
	}
	if _, err := source.ReadAt(head, 0); err != nil {
		return File{}, err
	}
	switch {
	case (options.Fit || options.Invert) && !IsPicture(head):
		return File{}, cmp.Or(foreignFile(head), errors.New("only a picture can be fitted or inverted, and this is no "+picture.Formats+" file"))
	case bytes.HasPrefix(head, []byte(zipMagic)):
		return readNPZ(source, options.MaxBytes)
	case bytes.HasPrefix(head, []byte(npyMagic)):
		lattice, err := readNPY(source, source.Size(), options.MaxBytes)
		return File{Lattice: lattice}, err
	case !IsPicture(head):
		file, err := readText(source, options)
		if err != nil {
			// Some marks of other formats could also start a title, so text comes first.
			err = cmp.Or(foreignFile(head), err)
		}
		return file, err
	case options.Kind == PotentialKind:
		return File{}, errors.New("this is a picture, but " + potentialsAre)
	case source.Size() > options.MaxBytes:
		return File{}, errTooLarge(options.MaxBytes)
	}
	data := make([]byte, source.Size())
	if _, err := io.ReadFull(source, data); err != nil {
		return File{}, err
	}
	return readPicture(data, options)
}

func errTooLarge(maxBytes int64) error {
	return fmt.Errorf("the file is too large: once unpacked it is over the limit of %d bytes", maxBytes)
}
