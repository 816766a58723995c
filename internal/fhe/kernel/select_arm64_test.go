//go:build !purego

package kernel

import "testing"

func TestNEONIsTheDefault(t *testing.T) {
	if got := Fastest().Name(); got != NEON {
		t.Errorf("the fastest kernel is %s", got)
	}
}
