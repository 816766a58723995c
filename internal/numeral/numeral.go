// Package numeral writes counts, times, sizes and lists for people to read.
package numeral

import (
	"strconv"
	"strings"
)

// Count groups the digits in threes.
func Count[T int | int64 | uint64](n T) string {
	if n < 0 {
		return "−" + Count(-n)
	}
	digits := strconv.FormatUint(uint64(n), 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Plural gives a count with its noun.
func Plural(n int, noun string) string { return Count(n) + " " + Noun(n, noun) }

// Noun gives the form of a noun that goes with a count.
func Noun(n int, noun string) string {
	if n != 1 {
		return noun + "s"
	}
	return noun
}

// Strings turns typed names into plain ones.
func Strings[T ~string](names []T) []string {
	words := make([]string, len(names))
	for i, name := range names {
		words[i] = string(name)
	}
	return words
}

// Join is strings.Join for typed names.
func Join[T ~string](names []T, between string) string { return strings.Join(Strings(names), between) }
