// Package numeral writes counts for people to read.
package numeral

import "strconv"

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
func Plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Count(n) + " " + noun
}
