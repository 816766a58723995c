package experiments

import (
	"runtime/metrics"
	"time"
)

// watchMemory follows the memory that the Go runtime holds from the system, until
// the returned function is called for its peak. The runtime gives memory back only
// slowly, so a look now and then misses little.
func watchMemory() (peak func() int64) {
	stop, result := make(chan struct{}), make(chan int64)
	go func() {
		samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
		ticker := time.NewTicker(10 * time.Millisecond)
		defer ticker.Stop()
		var most uint64
		for running := true; running; {
			select {
			case <-ticker.C:
			case <-stop:
				running = false
			}
			metrics.Read(samples)
			most = max(most, samples[0].Value.Uint64()-samples[1].Value.Uint64())
		}
		result <- int64(most)
	}()
	return func() int64 {
		close(stop)
		return <-result
	}
}
