package main

import (
	"strings"
	"testing"

	"example.org/velopir/accel/cpu"
	"example.org/velopir/internal/backends"
)

// CI runs this with the tag purego too, which leaves only the portable kernel.
func TestFallingBackToPortableIsSaidOnce(t *testing.T) {
	for _, c := range []struct {
		flags, variable string
		unasked         bool
	}{{"", "", true}, {"--quiet", "", true}, {"--kernel portable", "", false}, {"", "portable", false}} {
		t.Setenv("VELOPIR_KERNEL", c.variable)
		want := 0
		if c.unasked && len(cpu.Kernels()) == 1 {
			want = 1
		}
		i := invokeOn(t, "id,value\na,1\nb,2\n", "--id a --id b "+c.flags)
		if got := strings.Count(i.err.String(), backends.PortableIsSlow); i.code != 0 || got != want {
			t.Errorf("%+v: exit code %d, said %d times, want %d:\n%s", c, i.code, got, want, &i.err)
		}
	}
}
