package userfile

import (
	"errors"
	"io"
	"runtime"
	"strings"
	"testing"
)

// A pipe gives no size, so the limit must hold without several times as much memory.
func TestLimitOnAStream(t *testing.T) {
	const limit = 32 << 20
	text := strings.Repeat("0123456789abcde\n", 2*limit/16)
	pipe := func(size int) io.Reader { return struct{ io.Reader }{strings.NewReader(text[:size])} }
	if got, err := readLimited(pipe(limit), 0, limit); err != nil || got != text[:limit] {
		t.Errorf("a file at the limit gave %d bytes and %v", len(got), err)
	}
	for _, size := range []int{limit + 1, 2 * limit} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := readLimited(pipe(size), 0, limit)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, errTooLarge) || used > limit*5/4 {
			t.Errorf("%d bytes gave %v, after allocating %d", size, err, used)
		}
	}
}
