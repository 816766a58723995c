package spec

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// document returns the root of a spec's YAML.
func (r *reader) document(data []byte) (*yaml.Node, error) {
	data, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err == nil && !utf8.Valid(data) {
		r.warnings = append(r.warnings, r.file+" is not UTF-8, and was read as Windows-1252.")
		data, err = charmap.Windows1252.NewDecoder().Bytes(data)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w; save it as UTF-8", r.file, err)
	}
	var document, second yaml.Node
	decoder := yaml.NewDecoder(bytes.NewReader(data))
	if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("%s: the spec is empty", r.file)
	} else if err != nil {
		return nil, r.explain(err, strings.Split(string(data), "\n"))
	}
	if err := decoder.Decode(&second); !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("%s: a file holds one spec, and this one goes on after ---", r.file)
	}
	return document.Content[0], nil
}

var (
	yamlError   = regexp.MustCompile(`(?s)^yaml: (?:line ([0-9]+): )?(.*)`)
	tabIndent   = regexp.MustCompile(`^ *\t\s*[^\s#]`)
	secondColon = regexp.MustCompile(`^[\s-]*(\w+): +([^\s"'{\[#][^#]*:(?:\s.*)?)$`)
)

// explain puts a syntax error in the user's terms. The YAML library names the line of
// the fault or the one before it, and names none for the first.
func (r *reader) explain(err error, lines []string) error {
	parts := yamlError.FindStringSubmatch(err.Error())
	if parts == nil {
		return fmt.Errorf("%s: %w", r.file, err)
	}
	named, _ := strconv.Atoi(parts[1])
	named = max(named, 1)
	for i := named - 1; i < min(named+1, len(lines)); i++ {
		if tabIndent.MatchString(lines[i]) {
			return fmt.Errorf("%s:%d: the line is indented with a tab; YAML takes only spaces", r.file, i+1)
		}
		if pair := secondColon.FindStringSubmatch(strings.TrimRight(lines[i], "\r")); pair != nil {
			return fmt.Errorf("%s:%d: a value that holds a colon needs quotes: %s: %q", r.file, i+1, pair[1], pair[2])
		}
	}
	if parts[1] == "" {
		return fmt.Errorf("%s: %s; this is not valid YAML", r.file, parts[2])
	}
	return fmt.Errorf("%s:%d: %s; this is not valid YAML, so check the brackets, quotes and indentation near here", r.file, named, parts[2])
}
