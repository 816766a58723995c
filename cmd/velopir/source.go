package main

import (
	"bufio"
	"cmp"
	_ "embed"
	"io"
	"os"
	"strings"

	"example.org/velopir/datasets/userfile"
	"example.org/velopir/velopir"
)

//go:embed example.csv
var example string

const exampleName = "the built-in example"

// source is what --data names, opened once, since a pipe cannot be read twice.
type source struct {
	reader io.Reader
	built  bool
	close  func()
}

func (f *tableFlags) name() string {
	if f.data == "-" {
		return "standard input"
	}
	return cmp.Or(f.data, exampleName)
}

func (f *tableFlags) open(c *console) (*source, error) {
	switch f.data {
	case "":
		return sniff(strings.NewReader(example), func() {}), nil
	case "-":
		return sniff(c.in, func() {}), nil
	}
	file, err := os.Open(f.data)
	if err != nil {
		return nil, err
	}
	return sniff(file, func() { _ = file.Close() }), nil
}

// sniff looks at the first bytes without using them up. It passes a file on as a file
// where it can, so that the reader can ask for its size. Reading will meet any error again.
func sniff(r io.Reader, closeFile func()) *source {
	head := make([]byte, len(velopir.BuiltMagic))
	if file, ok := r.(*os.File); ok {
		if offset, err := file.Seek(0, io.SeekCurrent); err == nil {
			_, _ = file.ReadAt(head, offset)
			return &source{file, string(head) == velopir.BuiltMagic, closeFile}
		}
	}
	buffered := bufio.NewReader(r)
	head, _ = buffered.Peek(len(head))
	return &source{buffered, string(head) == velopir.BuiltMagic, closeFile}
}

// readerOptions names the example's columns, which the user cannot know.
func (f *tableFlags) readerOptions() userfile.Options {
	options := f.file
	if f.data == "" {
		options.Value = cmp.Or(options.Value, "time_zone")
		if options.Mode == velopir.IdM {
			options.Key = cmp.Or(options.Key, "place")
		}
	}
	return options
}
