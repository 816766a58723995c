package remote

import (
	"math/rand/v2"
	"runtime"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"

	"example.org/velopir/internal/harness/plain"
	"example.org/velopir/velopir"
)

const loadClients = 32

// crowd is many clients of one server.
type crowd struct {
	server  *fixture
	table   velopir.Table
	clients []*Client
	asked   atomic.Uint64
	hits    atomic.Int64
}

func newCrowd(tb testing.TB) *crowd {
	tb.Helper()
	c := &crowd{table: velopir.Table{Mode: velopir.IntV, LocationBits: 4}}
	for i := range 36 {
		south, west := float64(i/6-3), float64(i%6-3)
		c.table.Rows = append(c.table.Rows, velopir.Row{Box: velopir.Box{South: south, North: south + 1, West: west, East: west + 1}, Value: strconv.Itoa(i)})
	}
	c.server = newFixture(tb, c.table, velopir.Config{}, DefaultLimits()).start(tb)
	for range loadClients {
		c.clients = append(c.clients, c.server.client())
	}
	return c
}

// ask makes the given number of lookups with all clients at once, and checks each.
func (c *crowd) ask(tb testing.TB, lookups int) {
	tb.Helper()
	var all sync.WaitGroup
	for first, client := range c.clients {
		all.Go(func() {
			for i := first; i < lookups && !tb.Failed(); i += loadClients {
				r := rand.New(rand.NewPCG(c.asked.Add(1), 0))
				lat, lon := 7*r.Float64()-3.5, 7*r.Float64()-3.5
				want := must(plain.Answer(c.table, velopir.OverlapSmallest, plain.RowsAt(c.table, c.table.LocationBits, lat, lon)))
				if expectValues(tb, client, velopir.At(lat, lon), want.Values...).Answer.Found() {
					c.hits.Add(1)
				}
			}
		})
	}
	all.Wait()
}

// liveHeap is taken once the server is idle. The second collection empties sync.Pools.
func (c *crowd) liveHeap(tb testing.TB) int {
	tb.Helper()
	await(tb, "the server is idle", func() bool { return len(c.server.queue.places) == 0 })
	runtime.GC()
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

func TestLoadOf32ClientsAnd1000Queries(t *testing.T) {
	const warmUp, rest = 200, 800
	c := newCrowd(t)
	c.ask(t, warmUp)
	before, goroutines := c.liveHeap(t), runtime.NumGoroutine()
	c.ask(t, rest)
	after := c.liveHeap(t)
	t.Logf("live heap: %d bytes after %d queries, %d after %d", before, warmUp, after, warmUp+rest)
	// Keeping even a third of each reply, the smallest message, would break this bound.
	if bound := rest * c.server.table().sizes.Reply / 3; after-before > bound {
		t.Errorf("the live heap grew by %d bytes; the bound is %d", after-before, bound)
	}
	await(t, "the goroutines have ended", func() bool { return runtime.NumGoroutine() <= goroutines })
	if asked, hits := c.asked.Load(), c.hits.Load(); asked != warmUp+rest || hits < 500 || hits > 900 {
		t.Errorf("%d queries made %d hits; want 1000 with both hits and misses", asked, hits)
	}
	runtime.KeepAlive(c)
}
