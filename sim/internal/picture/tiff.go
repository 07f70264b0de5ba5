package picture

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"

	"golang.org/x/image/tiff"
)

// Values of TIFF tags.
const (
	unsignedSamples, signedSamples, floatSamples     = 1, 2, 3
	noPredictor, differencePredictor, floatPredictor = 1, 2, 3
	whiteIsZero, blackIsZero                         = 0, 1
	separatePlanes                                   = 2
	fax3Compression, fax4Compression                 = 3, 4
	oldJPEGCompression, jpegCompression              = 6, 7
)

func decodeTIFF(data []byte, maxBytes int64) (Picture, error) {
	tags, err := readDirectory(data)
	if err != nil {
		return Picture{}, err
	}
	p := Picture{MoreFrames: tags.hasNext, orientation: orientation(tags.number(tagOrientation, 0))}
	samples, compression := tags.number(tagSamples, 1), tags.number(tagCompression, 0)
	deep := tags.number(tagBitsPerSample, 1) > 16 || tags.number(tagSampleFormat, unsignedSamples) != unsignedSamples
	switch {
	case compression == oldJPEGCompression || compression == jpegCompression:
		err = tiff.UnsupportedError("JPEG compression")
	case samples > 1 && tags.number(tagPlanar, 0) == separatePlanes:
		err = tiff.UnsupportedError("a plane for each colour")
	case deep && samples > 1:
		err = tiff.UnsupportedError("colours that are signed, or of more than 16 bits")
	case deep:
		p.stored, err = decodeDeep(tags, maxBytes)
	default:
		// The library refuses tags that are out of order, as some instruments write them.
		f, _ := formatOf(data)
		p.stored, err = f.read(tags.file(), maxBytes)
	}
	// The library reads the zeros of a fax as white, whatever the tags say.
	isFax := compression == fax3Compression || compression == fax4Compression
	if grey, ok := p.stored.(*image.Gray); ok && isFax && tags.number(tagPhotometric, whiteIsZero) == blackIsZero {
		for i := range grey.Pix {
			grey.Pix[i] ^= math.MaxUint8
		}
	}
	return p, err
}

// decodeDeep reads grey samples that are signed, floating-point or over 16 bits, which the library
// refuses. It can still unpack their strips or tiles, when told that each byte is a pixel.
func decodeDeep(tags directory, maxBytes int64) (image.RGBA64Image, error) {
	bits, kind := tags.number(tagBitsPerSample, 1), tags.number(tagSampleFormat, unsignedSamples)
	if !slices.Contains([]int{8, 16, 32, 64}, bits) || kind > floatSamples || kind == floatSamples && bits < 32 {
		return nil, tiff.UnsupportedError(fmt.Sprintf("samples of format %d with %d bits", kind, bits))
	}
	width, height := tags.number(tagWidth, 0), tags.number(tagHeight, 0)
	layout := sampleLayout{order: tags.order, bytes: bits / 8, kind: kind, predictor: tags.number(tagPredictor, noPredictor)}
	if err := checkSize(width, height, layout.bytes+6, maxBytes); err != nil { // as stored, as float32 and as grey
		return nil, err
	}
	// A predictor works on the rows of a tile, so the padding of the last tile is unpacked too.
	block, padded := width, width
	if tile := tags.number(tagTileWidth, 0); tile > 0 {
		block, padded = tile, (width+tile-1)/tile*tile
		tags.set(tagTileWidth, tile*layout.bytes)
	}
	if err := checkSize(padded, height, layout.bytes, maxBytes); err != nil {
		return nil, err
	}
	inverted := tags.number(tagPhotometric, blackIsZero) == whiteIsZero
	for tag, value := range map[uint16]int{
		tagWidth: padded * layout.bytes, tagBitsPerSample: 8, tagSampleFormat: unsignedSamples,
		tagPredictor: noPredictor, tagPhotometric: blackIsZero,
	} {
		tags.set(tag, value)
	}
	decoded, err := tiff.Decode(bytes.NewReader(tags.file()))
	if err != nil {
		return nil, err
	}
	unpacked, ok := decoded.(*image.Gray)
	if !ok {
		return nil, errors.New("its tags contradict each other")
	}
	values := make([]float32, 0, width*height+padded)
	for row := range slices.Chunk(unpacked.Pix, unpacked.Stride) {
		for part := range slices.Chunk(row, block*layout.bytes) {
			values = layout.appendRow(values, part)
		}
		values = values[:len(values)-(padded-width)]
	}
	return greyLevels(values, width, inverted), nil
}

// sampleLayout says how the bytes of a row make its samples.
type sampleLayout struct {
	order                  order
	bytes, kind, predictor int
}

// appendRow overwrites the row.
func (l sampleLayout) appendRow(values []float32, row []byte) []float32 {
	count, bigEndian := len(row)/l.bytes, l.order.Uint16([]byte{0, 1}) == 1
	if l.predictor == floatPredictor {
		for i := 1; i < len(row); i++ {
			row[i] += row[i-1]
		}
	}
	var previous uint64
	for i := range count {
		var word uint64
		for b := range l.bytes { // from the most significant byte
			switch {
			case l.predictor == floatPredictor: // the row holds all first bytes, then all second ones
				word = word<<8 | uint64(row[b*count+i])
			case bigEndian:
				word = word<<8 | uint64(row[i*l.bytes+b])
			default:
				word = word<<8 | uint64(row[(i+1)*l.bytes-1-b])
			}
		}
		if l.predictor == differencePredictor {
			word += previous
			previous = word
		}
		values = append(values, l.value(word))
	}
	return values
}

func (l sampleLayout) value(word uint64) float32 {
	switch spare := 64 - 8*l.bytes; {
	case l.kind == floatSamples && l.bytes == 4:
		return math.Float32frombits(uint32(word))
	case l.kind == floatSamples:
		return float32(math.Float64frombits(word))
	case l.kind == signedSamples:
		return float32(int64(word<<spare) >> spare)
	default:
		return float32(word << spare >> spare)
	}
}

// greyLevels spreads values of any range over 16 bits. A value that is not a number takes the median.
func greyLevels(values []float32, width int, inverted bool) *image.Gray16 {
	low, median, high := usefulRange(values)
	scale := math.MaxUint16 / (high - low)
	if high == low || low == 0 && high == 1 && !slices.ContainsFunc(values, func(v float32) bool { return v != 0 && v != 1 }) {
		scale = 1 // an array of 0 and 1 stays one, as it does in 8 or 16 bits
	}
	grey := image.NewGray16(image.Rect(0, 0, width, len(values)/width))
	for i, v := range values {
		value := float64(v)
		if math.IsNaN(value) {
			value = median
		}
		level := uint16(math.Round((min(max(value, low), high) - low) * scale))
		if inverted {
			level = math.MaxUint16 - level
		}
		grey.SetGray16(i%width, i/width, color.Gray16{Y: level})
	}
	return grey
}

// usefulRange leaves out the few values, such as those of hot pixels, that lie so far from
// the rest that these would share one grey level.
func usefulRange(values []float32) (low, median, high float64) {
	const sampled, outlying, reach = 100_000, 0.01, 10
	var sample []float64
	low, high = math.Inf(1), math.Inf(-1)
	stride := len(values)/sampled | 1
	for i, v := range values {
		if value := float64(v); !math.IsNaN(value) && !math.IsInf(value, 0) {
			low, high = min(low, value), max(high, value)
			if i%stride == 0 || len(sample) == 0 {
				sample = append(sample, value)
			}
		}
	}
	if len(sample) == 0 {
		return 0, 0, 0
	}
	slices.Sort(sample)
	tail := int(outlying * float64(len(sample)))
	if from, to := sample[tail], sample[len(sample)-1-tail]; to > from {
		low, high = max(low, from-reach*(to-from)), min(high, to+reach*(to-from))
	}
	return low, sample[len(sample)/2], high
}
