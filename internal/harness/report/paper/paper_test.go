package paper

import (
	"testing"

	"example.org/velopir/velopir"
)

// The circuits must cost what the published algorithms do, with a MUX as two.
func TestBootstrapsFollowThePublishedAlgorithms(t *testing.T) {
	for _, row := range Table4 {
		s := row.Timed
		validation := map[velopir.Mode]int{velopir.IntV: 12*s.LI + 3, velopir.CoV: 4*s.LI + 1, velopir.IdM: 2 * s.LI}[row.Mode]
		if got, want := row.Bootstraps(s), s.M*(validation+2*s.LS); got != want {
			t.Errorf("%s: %d bootstraps, want %d", row.Name(), got, want)
		}
	}
}
