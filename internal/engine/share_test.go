package engine

import (
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

func TestShareDoesEachIndexOnceAndSumsTheWorkersTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		done, start := make([]int, 11), time.Now()
		busy := Share(t.Context(), []string{"a", "b", "c"}, len(done), 2, func(_ string, index int) {
			time.Sleep(time.Second)
			done[index]++
		})
		if took := time.Since(start); !slices.Equal(done, slices.Repeat([]int{1}, 11)) || busy != 11*time.Second || took != 4*time.Second {
			t.Errorf("the indexes were done %v times in %v, with %v busy; want once each, 4s and 11s", done, took, busy)
		}
	})
}
