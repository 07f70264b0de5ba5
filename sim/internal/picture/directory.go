package picture

import (
	"bytes"
	"encoding/binary"
	"io"
	"maps"
	"slices"
)

// The TIFF tags that are read here.
const (
	tagWidth         = 256
	tagHeight        = 257
	tagBitsPerSample = 258
	tagCompression   = 259
	tagPhotometric   = 262
	tagOrientation   = 274
	tagSamples       = 277
	tagPlanar        = 284
	tagPredictor     = 317
	tagTileWidth     = 322
	tagSampleFormat  = 339
)

const (
	entryBytes = 12 // a tag, a type, a count, and the values or their offset

	typeShort, typeLong = 3, 4
)

type order interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

// byteOrder is nil unless data starts like a TIFF file.
func byteOrder(data []byte) order {
	switch {
	case bytes.HasPrefix(data, []byte("II*\x00")):
		return binary.LittleEndian
	case bytes.HasPrefix(data, []byte("MM\x00*")):
		return binary.BigEndian
	}
	return nil
}

// directory is the first list of tags in a TIFF file, or in an Exif block, which has the same form.
type directory struct {
	data    []byte
	order   order
	entries map[uint16][]byte
	hasNext bool
}

func readDirectory(data []byte) (directory, error) {
	d := directory{data: data, order: byteOrder(data), entries: map[uint16][]byte{}}
	if d.order == nil || len(data) < 8 {
		return d, io.ErrUnexpectedEOF
	}
	list := d.from(data[4:])
	if len(list) < 2 || len(list) < 2+entryBytes*int(d.order.Uint16(list)) {
		return d, io.ErrUnexpectedEOF
	}
	end := 2 + entryBytes*int(d.order.Uint16(list))
	for entry := range slices.Chunk(list[2:end], entryBytes) {
		d.entries[d.order.Uint16(entry)] = entry
	}
	d.hasNext = len(list) >= end+4 && d.order.Uint32(list[end:]) != 0
	return d, nil
}

// from returns the data from the offset that pointer starts with.
func (d directory) from(pointer []byte) []byte {
	return d.data[min(int64(d.order.Uint32(pointer)), int64(len(d.data))):]
}

// number returns the first value of a tag, or the fallback if it has none.
func (d directory) number(tag uint16, fallback int) int {
	entry, ok := d.entries[tag]
	if !ok {
		return fallback
	}
	kind, count, values := d.order.Uint16(entry[2:]), d.order.Uint32(entry[4:]), entry[8:]
	if kind == typeShort && count > 2 || kind == typeLong && count > 1 {
		values = d.from(values)
	}
	switch {
	case kind == typeShort && len(values) >= 2:
		return int(d.order.Uint16(values))
	case kind == typeLong && len(values) >= 4:
		return int(d.order.Uint32(values))
	}
	return fallback
}

func (d directory) set(tag uint16, value int) {
	entry := d.order.AppendUint16(d.order.AppendUint16(nil, tag), typeLong)
	d.entries[tag] = d.order.AppendUint32(d.order.AppendUint32(entry, 1), uint32(value))
}

// file returns a copy of the file that has the present entries, in order of their tags.
func (d directory) file() []byte {
	list := d.order.AppendUint16(nil, uint16(len(d.entries)))
	for _, tag := range slices.Sorted(maps.Keys(d.entries)) {
		list = append(list, d.entries[tag]...)
	}
	file := slices.Concat(d.data, d.order.AppendUint32(list, 0))
	d.order.PutUint32(file[4:], uint32(len(d.data)))
	return file
}
