package main

import (
	"strings"
	"testing"

	"example.org/velopir/accel/cpu"
	"example.org/velopir/internal/backends"
)

// CI runs this with the tag purego too, which leaves only the portable kernel.
func TestFallingBackToPortableIsSaidOnce(t *testing.T) {
	inEmptyFolder(t)
	for _, c := range []struct {
		flags, variable string
		unasked         bool
	}{{"", "", true}, {"--set kernel=portable", "", false}, {"", "portable", false}, {"--backend lattigo", "", false}} {
		t.Setenv("VELOPIR_KERNEL", c.variable)
		want := 0
		if c.unasked && len(cpu.Kernels()) == 1 {
			want = 1
		}
		printed := expect(t, "run table4 --dry-run --set dataset=gdacs --set level=none,outermost "+c.flags, 0)
		unwrapped := strings.Join(strings.Fields(printed), " ")
		if got := strings.Count(unwrapped, backends.PortableIsSlow); got != want {
			t.Errorf("%+v: said %d times, want %d:\n%s", c, got, want, printed)
		}
	}
}
