package backends_test

import (
	"strings"
	"testing"

	"example.org/velopir/accel"
	"example.org/velopir/internal/backends"
)

func TestOpenGivesWhatWasAskedFor(t *testing.T) {
	for _, c := range []struct{ name, kernel, want string }{
		{"", "portable", "cpu portable"},
		{"cpu", "portable", "cpu portable"},
		{"lattigo", "", "lattigo ntt"},
		{"lattigo", "ntt", "lattigo ntt"},
	} {
		backend, err := backends.Open(accel.Name(c.name), c.kernel, "")
		if err != nil {
			t.Fatal(err)
		}
		if info := backend.Info(); info.Backend+" "+info.Kernel != c.want {
			t.Errorf("Open(%q, %q) gave %+v, want %s", c.name, c.kernel, info, c.want)
		}
	}
}

func TestOpenNeverFallsBack(t *testing.T) {
	for _, c := range []struct{ name, kernel, device, want string }{
		{"cuda", "", "", "cpu, lattigo, gpu"},
		{"cpu", "sse9", "", "sse9"},
		{"cpu", "", "0", "only the gpu backend has devices"},
		{"lattigo", "avx2", "", `no kernel "avx2"`},
		{"gpu", "", "no such device", ""},
	} {
		if backend, err := backends.Open(accel.Name(c.name), c.kernel, c.device); backend != nil || err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("Open(%q, %q, %q) gave %v, %v; want an error with %q", c.name, c.kernel, c.device, backend, err, c.want)
		}
	}
}
