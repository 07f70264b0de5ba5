package cli

import (
	"errors"
	"fmt"
	"image"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nanopattern/nanopattern/server/internal/match"
	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/snapshot"
	"github.com/nanopattern/nanopattern/sim/study"
)

// pictureFlags say how --from reads a picture, and whether the run starts from it or from a model of it.
type pictureFlags struct {
	cmd                *cobra.Command
	fit, invert, match bool
	crop               string
	threshold          int
}

func addPictureFlags(cmd *cobra.Command) *pictureFlags {
	f := &pictureFlags{cmd: cmd}
	flags := cmd.Flags()
	flags.BoolVar(&f.fit, "fit", false, "with --from: take any picture, such as a micrograph, and fit it to a lattice of --size")
	flags.BoolVar(&f.invert, "invert", false, "with --from: swap the occupied and the empty parts of a picture")
	flags.StringVar(&f.crop, "crop", "", "with --from: fit the square of pixels `X,Y,SIDE`, counted from the top left")
	numberFlag(cmd, &f.threshold, "threshold", 1, math.MaxUint8, "with --from: fit a picture, in which light starts at this level of 255 (default: automatic)")
	flags.BoolVar(&f.match, "match", false, "with --from: find a model that makes the same kind of pattern, and run it from noise")
	return f
}

// check refuses these flags without a file to read, or if the result would replace that file.
func (f *pictureFlags) check(from string, outs []string) error {
	for _, name := range []string{"fit", "invert", "crop", "threshold", "match"} {
		switch {
		case !f.cmd.Flags().Changed(name):
		case from == "":
			return fmt.Errorf("--%s needs a picture: add --from FILE", name)
		case slices.ContainsFunc(outs, func(out string) bool { return sameFile(out, from) }):
			return fmt.Errorf("--out would overwrite %s, the original that --%s reads: choose another file", from, name)
		}
	}
	return nil
}

// load reads any file that a run can start from. size is 0 unless it was typed.
func (f *pictureFlags) load(path string, size int) (snapshot.File, error) {
	options := snapshot.Options{Size: size, Invert: f.invert, Threshold: f.threshold}
	if f.cmd.Flags().Changed("crop") {
		var err error
		if options.Crop, err = parseCrop(f.crop); err != nil {
			return snapshot.File{}, err
		}
	}
	options.Fit = f.fit || f.threshold > 0 || !options.Crop.Empty()
	file, err := loadFile(f.cmd.ErrOrStderr(), path, options)
	if errors.Is(err, snapshot.ErrNeedsFit) {
		err = fmt.Errorf("%w; --fit makes a lattice of any picture", err)
	}
	return file, err
}

func parseCrop(text string) (image.Rectangle, error) {
	var numbers []int
	for part := range strings.SplitSeq(text, ",") {
		number, err := strconv.ParseUint(strings.TrimSpace(part), 10, 30)
		if err != nil {
			numbers = nil
			break
		}
		numbers = append(numbers, int(number))
	}
	if len(numbers) != 3 || numbers[2] == 0 {
		return image.Rectangle{}, fmt.Errorf("--crop must be X,Y,SIDE in whole pixels, as in 100,0,512, not %q", text)
	}
	return image.Rect(0, 0, numbers[2], numbers[2]).Add(image.Pt(numbers[0], numbers[1])), nil
}

// startMatched starts a model of the lattice from noise. Typed values then override the model's.
func (f *pictureFlags) startMatched(lattice sim.Lattice, typed map[string]string) (*sim.Run, error) {
	log := f.cmd.ErrOrStderr()
	if _, ok := typed["preset"]; ok {
		return nil, errors.New("--match and --preset both give the model: keep one")
	}
	// This finds a mistyped value before the search, and draws the seed if none was typed.
	params, report := settings.Resolver{}.Params(settings.Defaults(), typed)
	if err := accept(log, report); err != nil {
		return nil, err
	}
	search, err := match.NewSearch(lattice, params.Seed)
	if err != nil {
		return nil, fmt.Errorf("--match: %w", err)
	}
	bar := newProgress(f.cmd, "matching")
	best, err := search.Run(f.cmd.Context(), study.Pool{}, func(_ match.Trial, count int) { bar.set(float64(count) / match.Trials) })
	bar.finish()
	if err != nil {
		return nil, err
	}
	var model []string
	for _, name := range slices.Sorted(maps.Keys(best.Values)) {
		model = append(model, "--"+name+" "+best.Values[name])
	}
	fmt.Fprintf(log, "picture: %s\nmodel: %s\n%s\n", describePattern(search, lattice), strings.Join(model, " "), search.Verdict(best))

	delete(typed, "seed") // the model has it, and "random" would draw another
	maps.Copy(best.Values, typed)
	if params, report = (settings.Resolver{}).Params(settings.Defaults(), best.Values); report.Err() != nil {
		return nil, report.Err()
	}
	return sim.New(params)
}

func describePattern(search *match.Search, lattice sim.Lattice) string {
	text := fmt.Sprintf("%s, coverage %.3g", search.Target.Pattern, lattice.Coverage())
	if search.Target.Wavelength != nil {
		text += fmt.Sprintf(", wavelength %.1f sites", *search.Target.Wavelength)
	}
	return text
}
