package snapshot

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// maxLineBytes leaves 64 bytes for each site of the largest ring.
const maxLineBytes = 2 << 20

var errUnknownKind = errors.New("the file is not text, and is of an unknown kind: " +
	"a lattice is .npz, .npy, .csv or a picture, and a potential is .csv")

// textLines yields the lines of text in any common encoding, as it reads them. An error is the last thing it yields.
func textLines(r io.Reader) iter.Seq2[line, error] {
	return func(yield func(line, error) bool) {
		scanner := bufio.NewScanner(decoded(r))
		scanner.Buffer(nil, maxLineBytes)
		scanner.Split(scanLine)
		tidy := strings.NewReplacer("\u2212", "-", "\ufeff", "", "\u200b", "", "\x1a", "")
		number := 1
		for ; scanner.Scan(); number++ {
			text := scanner.Text()
			if !utf8.ValidString(text) {
				// Numbers are the same in every legacy code page, so a wrong guess can spoil only a heading.
				text, _ = charmap.Windows1252.NewDecoder().String(text)
			}
			if !yield(line{number, tidy.Replace(text)}, nil) {
				return
			}
		}
		if err := scanner.Err(); errors.Is(err, bufio.ErrTooLong) {
			yield(line{}, fmt.Errorf("the file is too large: line %d is over %d bytes long, but the largest lattice is a ring of %d sites",
				number, maxLineBytes, longestSide()))
		} else if err != nil {
			yield(line{}, err)
		}
	}
}

// decoded turns UTF-16 and UTF-32 into UTF-8, and leaves other text as it is.
func decoded(r io.Reader) io.Reader {
	buffered := bufio.NewReader(r)
	head, _ := buffered.Peek(4) // an error comes again on reading
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	code := encoding.Nop
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		code = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), len(head) > 1 && head[1] == 0:
		code = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts("\x00"):
		code = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return code.NewDecoder().Reader(buffered)
}

// scanLine is a [bufio.SplitFunc] for lines that end in \n, \r, \r\n or \r\r\n. It fails on binary data.
func scanLine(data []byte, atEOF bool) (advance int, token []byte, err error) {
	const longestEnding = "\r\r\n"
	for i, b := range data {
		switch {
		case b < '\t':
			return 0, nil, errUnknownKind
		case b == '\n':
			return i + 1, data[:i], nil
		case b != '\r':
		case len(data)-i < len(longestEnding) && !atEOF:
			return 0, nil, nil
		default:
			for _, ending := range []string{longestEnding, "\r\n", "\r"} {
				if bytes.HasPrefix(data[i:], []byte(ending)) {
					return i + len(ending), data[:i], nil
				}
			}
		}
	}
	if atEOF && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}
