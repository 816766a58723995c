package userfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/tidwall/gjson"
)

// jsonStart takes in JavaScript's and Python's forms, which deserve JSON's errors
// and not CSV's, and leaves out cells such as {GUID} and [lat].
var jsonStart = regexp.MustCompile(`^[\s\x1e]*(//.*\s*|/\*(?s:.*?)\*/\s*|(var|let|const) \w+ *= *)*(\{\s*(["'}/]|\w+\s*:|$)|\[\s*[{\]]|\[\s*\[\s*["\d-])`)

func looksLikeJSON(text string) bool { return jsonStart.MatchString(text[:min(len(text), 4096)]) }

// validJSON must pass before gjson, which walks a value without copying it, reads it.
func validJSON(text string) bool { return json.Valid([]byte(text)) }

// nonNumbers are what Python writes though JSON lacks them, each with a string of the
// same length, so that errors keep their columns.
var nonNumbers = [][2]string{{"NaN", `"" `}, {"-Infinity", `"-Inf"   `}, {"Infinity", `"Inf"   `}}

func mendNonNumbers(text string) string {
	if !strings.Contains(text, "NaN") && !strings.Contains(text, "Infinity") {
		return text
	}
	mended, inString := []byte(text), false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case c == '"' || c == '\n':
			inString = c == '"' && !inString
		case !inString && (c == 'N' || c == 'I' || c == '-'):
			for _, pair := range nonNumbers {
				if strings.HasPrefix(text[i:], pair[0]) {
					i += copy(mended[i:], pair[1]) - 1
					break
				}
			}
		}
	}
	return string(mended)
}

// eachJSON visits a file's one value, or each of a sequence such as a feature a line.
// Among values of a line each, one that is not valid is a bad row, and goes to reject.
func eachJSON(text string, visit func(gjson.Result) error, reject func(line int, err error) error) error {
	if validJSON(text) {
		return visit(valueAt(text, 0, len(text)))
	}
	byLines := false
	for start, line := 0, 1; !isBlank(text[start:]); {
		decoder, base := json.NewDecoder(strings.NewReader(text[start:])), start
		for decoder.Decode(new(skipped)) == nil {
			value := valueAt(text, start, base+int(decoder.InputOffset()))
			if err := visit(value); err != nil {
				return err
			}
			byLines = !strings.ContainsAny(value.Raw, "\r\n")
			start = base + int(decoder.InputOffset())
		}
		start = len(text) - len(strings.TrimLeft(text[start:], " \t\r\n"))
		if start == len(text) {
			break
		}
		if !byLines {
			return syntaxError(text, start, 1)
		}
		line += countBreaks(text[base:start])
		lineStart := strings.LastIndexAny(text[:start], "\r\n") + 1
		end := start + lineLength(text[start:])
		if err := reject(line, syntaxError(text[lineStart:end], start-lineStart, line)); err != nil {
			return err
		}
		start = end
	}
	return nil
}

// skipped is a JSON value that is checked and not kept.
type skipped struct{}

func (*skipped) UnmarshalJSON([]byte) error { return nil }

func valueAt(text string, start, end int) gjson.Result {
	raw := strings.TrimLeft(text[start:end], " \t\r\n")
	value := gjson.Parse(raw)
	value.Index = end - len(raw)
	return value
}

// syntaxError scans afresh from start, since a Decoder's offsets skip white space. The
// text begins on firstLine.
func syntaxError(text string, start, firstLine int) error {
	err := json.Unmarshal([]byte(text[start:]), new(skipped))
	at := start
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		at += max(0, int(syntax.Offset)-1)
	}
	column := utf8.RuneCountInString(text[strings.LastIndexAny(text[:at], "\r\n")+1:at]) + 1
	return fmt.Errorf("line %d, column %d: not valid JSON: %w", firstLine+countBreaks(text[:at]), column, err)
}

// each visits the members of an object or the elements of an array, up to an error.
func each(container gjson.Result, visit func(name string, value gjson.Result) error) (err error) {
	container.ForEach(func(key, value gjson.Result) bool {
		err = visit(key.Str, value)
		return err == nil
	})
	return err
}

// jsonText is a string's text, nothing for null, and anything else as written, so
// that 1.50 and a number of twenty digits stay as they are.
func jsonText(value gjson.Result) string {
	switch value.Type {
	case gjson.String:
		return value.Str
	case gjson.Null:
		return ""
	case gjson.JSON:
		return value.Get("@ugly").Raw
	default:
		return value.Raw
	}
}
