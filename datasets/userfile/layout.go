package userfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"example.org/velopir/internal/numeral"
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

	strayQuote int // the line for which quotes are read as text, or 0
}

func (b *builder) findLayout(text string) (*layout, error) {
	start, candidates, err := b.delimitersToTry(text)
	if err != nil {
		return nil, err
	}
	var best *layout
	for _, start.delimiter = range candidates {
		l := &layout{start: start}
		if b.options.Quotes == "" && !start.byRows {
			l.strayQuote = start.firstStrayQuote()
			l.start.unquoted = l.strayQuote > 0
		}
		l.takeSample(b.options.SkipBadRows)
		l.findHeader(b.options)
		// Where nothing is split the last candidate stands, so a single column is CSV.
		if best == nil || slices.Compare(l.merit(), best.merit()) > 0 || best.splits() == 0 && best.known <= l.known {
			best = l
		}
	}
	err = best.obey(b.options.Header)
	switch {
	case err != nil:
		return nil, b.adviseOnQuotes(err)
	case best.header >= len(best.sample):
		return nil, b.adviseOnQuotes(cmp.Or(best.err, errors.New("the file has no rows")))
	case len(candidates) > 1 && 2*best.splits() < len(best.sample) && isAligned(start.rest):
		return nil, foreignError("text in columns that spaces align", "put a tab or a comma between the columns, as mlr --ipprint --ocsv cat does")
	}
	return best, nil
}

func (b *builder) delimitersToTry(text string) (start scanner, candidates []string, err error) {
	if b.file.Format == workbook {
		return scanner{rest: text, line: 1, byRows: true}, []string{","}, nil
	}
	start, candidates = scanner{rest: text, line: 1, unquoted: b.options.Quotes == QuotesNone}, delimiters
	if match := separatorLine.FindStringSubmatch(text); match != nil {
		start.rest, start.line, candidates = text[len(match[0]):], 2, match[1:2]
	}
	switch given := b.options.Delimiter; {
	case given == "":
	case strings.EqualFold(given, "tab") || given == `\t`:
		candidates = []string{"\t"}
	case utf8.RuneCountInString(given) != 1 || !utf8.ValidString(given) || strings.ContainsAny(given, "\"\r\n"):
		err = fmt.Errorf(`--delimiter %q must be "tab" or one character, and no quote or line break`, given)
	default:
		candidates = []string{given}
	}
	return start, candidates, err
}

// takeSample stops at a record that cannot be read, unless such records are skipped
// and an earlier one can be the header.
func (l *layout) takeSample(skipBad bool) {
	s := l.start
	for range sampleRecords {
		var r record
		switch err := s.next(&r); {
		case err == nil:
			l.sample = append(l.sample, r)
		case errors.Is(err, io.EOF):
			return
		case !skipBad || len(l.sample) == 0:
			l.err = err
			return
		}
	}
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
		width := l.usualExtent()
		l.bare, l.header = true, max(0, slices.IndexFunc(l.sample, func(r record) bool { return !r.isComment(width) }))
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
	return fmt.Errorf("--header %d: none of the first %s starts on that line", line, numeral.Plural(sampleRecords, "row"))
}
