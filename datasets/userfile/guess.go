package userfile

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// guessCharset is for a file without a byte-order mark.
func guessCharset(raw string) (charset, error) {
	// In UTF-16, every delimiter, digit and line ending has a zero for its high byte.
	var zeros [2]int
	start := raw[:min(len(raw), 4096)]
	for i := range len(start) {
		if start[i] == 0 {
			zeros[i%2]++
		}
	}
	switch many := len(start) / 16; {
	case zeros[1] > many && zeros[1] > 4*zeros[0]:
		return utf16LE, nil
	case zeros[0] > many && zeros[0] > 4*zeros[1]:
		return utf16BE, nil
	case utf8.ValidString(raw):
		return utf8Charset, nil
	case zeros != [2]int{} || looksWestern(raw): // zeros are refused once decoded
		return windows1252, nil
	}
	at := 0
	for i, r := range raw {
		at = i
		if r == utf8.RuneError && !strings.HasPrefix(raw[i:], string(utf8.RuneError)) {
			break
		}
	}
	return charset{}, fmt.Errorf("line %d is not UTF-8 (byte %#x), and the file does not look like Windows-1252; mend the line, or %s", lineAt(raw, at), raw[at], nameEncoding)
}

// looksWestern tells accents among ASCII letters from other scripts, whose words
// are runs of high bytes, and from UTF-8 with a damaged line.
func looksWestern(raw string) bool {
	var high, inLongRuns, inUTF8, run int
	for i := range len(raw) {
		if raw[i] < utf8.RuneSelf {
			run = 0
			continue
		}
		high++
		run++
		if run == 3 {
			inLongRuns += 3
		} else if run > 3 {
			inLongRuns++
		}
		if _, size := utf8.DecodeRuneInString(raw[i:]); size > 1 {
			inUTF8 += size
		}
	}
	return 2*inLongRuns < high && 10*inUTF8 < high
}

// noteGuess shows a word with an accent, by which a person sees a wrong guess at once.
func (b *builder) noteGuess(text string) {
	const between = "\r\n,;\t\" "
	at := max(0, strings.IndexFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }))
	word := text[strings.LastIndexAny(text[:at], between)+1:]
	if end := strings.IndexAny(word, between); end >= 0 {
		word = word[:end]
	}
	b.note("the file is not UTF-8 and was read as Windows-1252, which gives %s on line %d; if that is wrong, give --encoding", quote(word), lineAt(text, at))
}
