package gates

import (
	"fmt"
	"slices"
	"testing"
)

func TestFindIdentifier(t *testing.T) {
	identifiers := []string{"ab", "a", "abc", "a\x00", "", "b", "abc", "Zürich"}
	for _, wanted := range slices.Concat(identifiers, []string{"ac", "abcd", "\x00", "b\x00", "Zürich, but longer than any"}) {
		want := slices.Index(identifiers, wanted)
		if place, listed := findIdentifier(identifiers, wanted); place != max(0, want) || listed != (want >= 0) {
			t.Errorf("%q is at %d, but got %d, %v", wanted, want, place, listed)
		}
	}
}

// BenchmarkFindIdentifier should take equally long for each identifier.
func BenchmarkFindIdentifier(b *testing.B) {
	identifiers := make([]string, 60_000)
	for i := range identifiers {
		identifiers[i] = fmt.Sprint(i)
	}
	for _, wanted := range []string{"0", "30000", "59999", "absent"} {
		b.Run("id="+wanted, func(b *testing.B) {
			for b.Loop() {
				findIdentifier(identifiers, wanted)
			}
		})
	}
}
