package spec

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// limits holds the largest value of each number.
var limits = map[string]int{
	"M": 100_000_000, "l_I": 32, "l_S": 1 << 19, "K": 16, "within": 20_000_000, "n_p": 1 << 16, "batch": 1 << 16, "repeats": 100_000,
}

// values checks what was written as one value of an axis, or of repeats, and returns
// it as results spell it. A range gives several.
func (s Spec) values(axis, text string) ([]string, error) {
	if _, isNumber := limits[axis]; !isNumber {
		value, err := oneOf(axis, text, s.Choices(axis))
		return []string{value}, err
	}
	if axis != "repeats" && strings.EqualFold(text, auto) {
		return []string{auto}, nil
	}
	if axis != "repeats" && strings.Contains(text, "..") {
		return expandRange(axis, text)
	}
	n, err := number(axis, text)
	return []string{strconv.Itoa(n)}, err
}

var distance = regexp.MustCompile(`^([0-9]+) *(m|km)$`)

func number(axis, text string) (int, error) {
	digits, unit := strings.ReplaceAll(strings.TrimSpace(text), "_", ""), 1
	if parts := distance.FindStringSubmatch(digits); axis == "within" && parts != nil {
		digits, unit = parts[1], map[string]int{"m": 1, "km": 1000}[parts[2]]
	}
	if n, err := strconv.Atoi(digits); err == nil && n >= 1 && n <= limits[axis]/unit {
		return n * unit, nil
	}
	choices := fmt.Sprintf("a whole number from 1 to %d", limits[axis])
	if axis != "repeats" {
		choices += ", or " + auto + ", or a range such as 1..8"
	}
	if strings.Contains(text, ",") || strings.HasPrefix(text, "00") {
		choices += "; write thousands without a comma, as 1500 or 1_500"
	}
	return 0, fmt.Errorf("bad %s %q; give %s", axis, text, choices)
}

var rangePattern = regexp.MustCompile(`^([0-9_ km]+)\.\.([0-9_ km]+)(?:([+x*])([0-9_ km]+))?$`)

// expandRange reads FIRST..LAST, which goes by 1 unless +STEP or xFACTOR follows.
func expandRange(axis, text string) (values []string, err error) {
	const most = 1000
	parts := rangePattern.FindStringSubmatch(text)
	malformed := fmt.Errorf("bad range %q for %s; write it upwards, as 1..8, 2..32+2 or 10..10000x10", text, axis)
	if parts == nil {
		return nil, malformed
	}
	if parts[3] == "" {
		parts[4] = "1"
	}
	var numbers [3]int
	for i, part := range []string{parts[1], parts[2], parts[4]} {
		if numbers[i], err = number(axis, part); err != nil {
			return nil, err
		}
	}
	first, last, step := int64(numbers[0]), int64(numbers[1]), int64(numbers[2])
	next := func(n int64) int64 { return n + step }
	if parts[3] == "x" || parts[3] == "*" {
		next = func(n int64) int64 { return n * step }
	}
	if first > last || next(first) == first {
		return nil, malformed
	}
	for n := first; n <= last; n = next(n) {
		if len(values) == most {
			return nil, fmt.Errorf("the range %s has more than %d values; give it a step, as in 2..32+2 or 10..10000x10", text, most)
		}
		values = append(values, strconv.FormatInt(n, 10))
	}
	return values, nil
}

// hasThousands reports whether a list of numbers looks like [1,500, 2,500]: some commas
// have no space after them, and each of those has three digits after it.
func hasThousands(items []*yaml.Node) (found bool) {
	for i := 1; i < len(items); i++ {
		before, item := items[i-1], items[i]
		if item.Line == before.Line && item.Column == before.Column+len(before.Value)+1 {
			if len(item.Value) != 3 {
				return false
			}
			found = true
		}
	}
	return found
}

// oneOf returns the choice that a value names, in any case. Where two choices differ
// only in case, it takes the exact one.
func oneOf(what, value string, choices []string) (string, error) {
	if slices.Contains(choices, value) {
		return value, nil
	}
	if i := slices.IndexFunc(choices, func(choice string) bool { return strings.EqualFold(choice, value) }); i >= 0 {
		return choices[i], nil
	}
	return value, unknown(what, value, choices)
}

func unknown(what, value string, choices []string) error {
	if len(choices) == 0 {
		return fmt.Errorf("unknown %s %q; there is none to choose here", what, value)
	}
	return fmt.Errorf("unknown %s %q; choose from %s", what, value, strings.Join(choices, ", "))
}
