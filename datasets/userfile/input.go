package userfile

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"example.org/velopir/internal/numeral"
)

const gzipMagic = "\x1f\x8b"

var errTooLarge = errors.New("the file is larger than the limit of 1 GiB")

// readAll returns the file's bytes, unpacked if they are gzip. It refuses a regular
// file by its size, before reading any of it.
func (b *builder) readAll(r io.Reader) (string, error) {
	size, err := knownSize(r)
	if err != nil {
		return "", err
	}
	buffered := bufio.NewReader(r)
	start, err := buffered.Peek(len(gzipMagic))
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return "", err
	case string(start) != gzipMagic:
		return readLimited(buffered, size, maxFileBytes)
	}
	var text string
	unpacked, err := gzip.NewReader(buffered)
	if err == nil {
		text, err = readLimited(unpacked, 0, maxFileBytes)
	}
	if err != nil {
		return "", fmt.Errorf("unpacking gzip: %w", err)
	}
	b.note("the file was unpacked from gzip, to %s", numeral.Bytes(len(text)))
	return text, nil
}

// knownSize is 0 for a pipe.
func knownSize(r io.Reader) (int, error) {
	file, ok := r.(fs.File)
	if !ok {
		return 0, nil
	}
	switch info, err := file.Stat(); {
	case err != nil:
		return 0, nil //nolint:nilerr // reading will tell
	case info.IsDir():
		return 0, errors.New("this is a folder, not a file")
	case info.Size() > maxFileBytes:
		return 0, errTooLarge
	default:
		return int(max(0, info.Size())), nil
	}
}

// readLimited reads in pieces, the first of the expected size. One buffer that grew
// would leave several times the limit behind it before the limit was reached.
func readLimited(r io.Reader, expected, limit int) (string, error) {
	const smallest, largest = 1 << 12, 1 << 22
	var pieces []string
	buffer := make([]byte, 1<<15)
	for total := 0; total <= limit; {
		size := max(expected+1-total, min(max(total, smallest), largest))
		var piece strings.Builder
		piece.Grow(size)
		if _, err := io.CopyBuffer(&piece, io.LimitReader(r, int64(size)), buffer); err != nil {
			return "", err
		}
		pieces = append(pieces, piece.String())
		total += piece.Len()
		if piece.Len() < size && total <= limit {
			return strings.Join(pieces, ""), nil
		}
	}
	return "", errTooLarge
}
