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
var jsonStart = regexp.MustCompile(`^[\s\x1e]*(//.*\s*|/\*(?s:.*?)\*/\s*|(var|let|const) \w+ *= *)*(\{\s*(["'}/]|\w+\s*:|$)|\[\s*[{\]])`)

func looksLikeJSON(text string) bool { return jsonStart.MatchString(text[:min(len(text), 4096)]) }

// eachJSON visits a file's one value, or each of a sequence such as a feature a line.
// gjson, which walks a value without copying it, needs it checked first.
func eachJSON(text string, visit func(gjson.Result) error) error {
	text = strings.ReplaceAll(text, "\x1e", " ") // RFC 8142 puts it before each value
	if bytes := []byte(text); json.Valid(bytes) {
		return visit(valueAt(text, 0, len(text)))
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	for start := 0; !isBlank(text[start:]); start = int(decoder.InputOffset()) {
		if decoder.Decode(new(skipped)) != nil {
			return syntaxError(text, start)
		}
		if err := visit(valueAt(text, start, int(decoder.InputOffset()))); err != nil {
			return err
		}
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

// syntaxError scans afresh from start, since a Decoder's offsets skip white space.
func syntaxError(text string, start int) error {
	err := json.Unmarshal([]byte(text[start:]), new(skipped))
	at := start
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		at += max(0, int(syntax.Offset)-1)
	}
	column := utf8.RuneCountInString(text[strings.LastIndexAny(text[:at], "\r\n")+1:at]) + 1
	return fmt.Errorf("line %d, column %d: not valid JSON: %w", lineAt(text, at), column, err)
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
