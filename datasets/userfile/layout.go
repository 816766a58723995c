package userfile

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// sampleRecords is how many records the delimiter and the header are judged by.
const sampleRecords = 200

// delimiters are tried in this order, and the earlier wins a tie: commas are
// common within cells, and tabs are not.
var delimiters = []string{"\t", ";", "|", ","}

// separatorLine is how a file tells Excel its delimiter.
var separatorLine = regexp.MustCompile(`^(?i)"?sep=([^"\r\n])"?[,;\t]*(\r\n|\r|\n)`)

// layout is the start of a file, as one delimiter splits it.
type layout struct {
	start  scanner
	sample []record
	err    error // what cut the sample short
	header int   // its place in sample, or that of the first row if there is none
	bare   bool  // there is no header
	known  int   // how well the header is recognized; 0 for not at all
}

func (b *builder) findLayout(text string) (*layout, error) {
	start, candidates := scanner{rest: text, line: 1}, delimiters
	if match := separatorLine.FindStringSubmatch(text); match != nil {
		start, candidates = scanner{rest: text[len(match[0]):], line: 2}, match[1:2]
	}
	switch given := b.options.Delimiter; {
	case given == "":
	case strings.EqualFold(given, "tab") || given == `\t`:
		candidates = []string{"\t"}
	case utf8.RuneCountInString(given) != 1 || !utf8.ValidString(given) || strings.ContainsAny(given, "\"\r\n"):
		return nil, fmt.Errorf(`--delimiter %q must be "tab" or one character, and no quote or line break`, given)
	default:
		candidates = []string{given}
	}
	var best *layout
	for _, start.delimiter = range candidates {
		l := sampleLayout(start)
		l.findHeader(b.options)
		// Where nothing is split the last candidate stands, so a single column is CSV.
		if best == nil || slices.Compare(l.merit(), best.merit()) > 0 || best.splits() == 0 && best.known <= l.known {
			best = l
		}
	}
	if err := best.obey(b.options.Header); err != nil {
		return nil, err
	}
	if best.header >= len(best.sample) {
		if best.err != nil {
			return nil, best.err
		}
		return nil, errors.New("the file has no rows")
	}
	return best, nil
}

func sampleLayout(s scanner) *layout {
	l := &layout{start: s}
	for len(l.sample) < sampleRecords {
		var r record
		if err := s.next(&r); err != nil {
			if !errors.Is(err, io.EOF) {
				l.err = err
			}
			break
		}
		l.sample = append(l.sample, r)
	}
	return l
}

// merit ranks delimiters: by the header that they reveal, then by how many lines
// they split.
func (l *layout) merit() []int {
	return []int{l.known, l.splits()}
}

func (l *layout) splits() (count int) {
	for _, r := range l.sample {
		if len(r.cells) > 1 && !r.hashed {
			count++
		}
	}
	return count
}

// obey applies --header.
func (l *layout) obey(header string) error {
	if header == "" {
		return nil
	}
	if strings.EqualFold(header, "none") {
		l.bare, l.header = true, 0
		return nil
	}
	line, err := strconv.Atoi(header)
	if err != nil || line < 1 {
		return fmt.Errorf(`--header %q must be the number of a line, or "none"`, header)
	}
	l.bare, l.header = false, slices.IndexFunc(l.sample, func(r record) bool { return r.line == line })
	switch {
	case l.header >= 0:
		return nil
	case l.err != nil:
		return l.err
	}
	return fmt.Errorf("--header %d: none of the first %d rows starts on that line", line, sampleRecords)
}
