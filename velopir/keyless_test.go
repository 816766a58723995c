package velopir_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"sync"
	"testing"

	"example.org/velopir/accel/cpu"
	"example.org/velopir/accel/lattigo"
	"example.org/velopir/internal/harness/plain"
	"example.org/velopir/velopir"
)

var (
	paramSets = []velopir.Params{velopir.Paper, velopir.Modern}
	// keylessConfigs are the engines that need no keys, under each parameter set that they take.
	keylessConfigs = []velopir.Config{{Params: velopir.Paper}, {Params: velopir.Modern}, {Engine: velopir.Tiles}}
	rules          = []velopir.Overlap{velopir.OverlapSmallest, velopir.OverlapFirst, velopir.OverlapAll, velopir.OverlapError, velopir.OverlapXOR}
)

func TestEachModeOnEachKernel(t *testing.T) {
	for _, kernel := range cpu.Kernels() {
		backend, err := cpu.New(kernel)
		if err != nil {
			t.Fatal(err)
		}
		for _, mode := range modes {
			for _, config := range keylessConfigs {
				config.Backend = backend
				p := connect(t, smallTable(mode), config)
				six, zero, miss := smallTargets(mode)
				p.expect(t, six, velopir.Options{}, "6")
				p.expect(t, zero, velopir.Options{Parallelism: 1}, "0")
				p.expect(t, miss, velopir.Options{Parallelism: 5})
			}
		}
	}
}

// randomTable fills the grid of 4 bits, from −4 to 3.5, with overlaps and repeats.
func randomTable(r *rand.Rand, mode velopir.Mode, rows int) velopir.Table {
	table := velopir.Table{Mode: mode, Encoding: velopir.Unsigned, LocationBits: 4}
	coordinate := func() float64 { return r.Float64()*7.5 - 4 }
	for range rows {
		a, b, c, d := coordinate(), coordinate(), coordinate(), coordinate()
		table.Rows = append(table.Rows, velopir.Row{
			Box:   velopir.Box{South: min(a, b), North: max(a, b), West: min(c, d), East: max(c, d)},
			Point: velopir.Point{Lat: a / 4, Lon: c / 4}, ID: "id" + strconv.Itoa(r.IntN(rows)), Value: strconv.Itoa(r.IntN(8)),
		})
	}
	return table
}

func (p parties) expectPlain(tb testing.TB, table velopir.Table, target velopir.Target, rows []int) {
	tb.Helper()
	rule := p.server.Public().Overlap
	want, wantErr := plain.Answer(table, rule, rows)
	if got, err := p.lookUp(tb, target, velopir.Options{}); !reflect.DeepEqual(got, want) || !reflect.DeepEqual(err, wantErr) {
		tb.Fatalf("%+v under %s: got %q, %v; want %q, %v", target, rule, got.Values, err, want.Values, wantErr)
	}
}

func TestDirectAgreesWithAPlainLookupOnEveryPoint(t *testing.T) {
	agreeOnEveryPoint(t, keylessConfigs[:2])
}
func TestTilesAgreeWithAPlainLookupOnEveryPoint(t *testing.T) {
	agreeOnEveryPoint(t, keylessConfigs[2:])
}

func agreeOnEveryPoint(t *testing.T, configs []velopir.Config) {
	t.Helper()
	r := rand.New(rand.NewPCG(1, 2))
	for i, rule := range rules {
		for _, mode := range modes {
			table := randomTable(r, mode, 1+r.IntN(30))
			config := configs[i%len(configs)]
			config.Overlap = rule
			p := connect(t, table, config)
			for point := range 256 {
				if lat, lon := float64(point/16-8)/2, float64(point%16-8)/2; mode != velopir.IdM {
					p.expectPlain(t, table, velopir.At(lat, lon), plain.RowsAt(table, 4, lat, lon))
				} else if id := "ID" + strconv.Itoa(point); point < 40 {
					p.expectPlain(t, table, velopir.ID(id), plain.RowsWithID(table, id))
				}
			}
		}
	}
}

func TestAllEnginesReachTheEndsOfTheEarth(t *testing.T) {
	table := velopir.Table{Mode: velopir.IntV, Encoding: velopir.Unsigned, LocationBits: 16, Rows: []velopir.Row{
		{Box: velopir.Box{South: 80, North: 90, West: 170, East: -170}, Value: "1"},
	}}
	for _, engine := range velopir.Engines() {
		p := connect(t, table, velopir.Config{Engine: engine})
		p.expect(t, velopir.At(90, 180), velopir.Options{}, "1")
		p.expect(t, velopir.At(80, -180), velopir.Options{}, "1")
		p.expect(t, velopir.At(85, -170), velopir.Options{})
	}
}

func TestLongValuesComeBackWhole(t *testing.T) {
	noise := rand.NewChaCha8([32]byte{})
	for _, mode := range modes {
		table := velopir.Table{Mode: mode}
		for i, size := range []int{0, 1, 509, 510, 511, 512, 765, 766, 767, 768, 4096, velopir.MaxValueBytes} {
			value := make([]byte, size)
			_, _ = noise.Read(value[:size/2]) // the rest stays zero, like the padding
			at := float64(i)
			table.Rows = append(table.Rows, velopir.Row{
				Box: velopir.Box{South: at, North: at + 1, West: at, East: at + 1}, Point: velopir.Point{Lat: at, Lon: at}, ID: strconv.Itoa(i), Value: string(value),
			})
		}
		for _, config := range keylessConfigs {
			p := connect(t, table, config)
			for _, row := range table.Rows {
				target := velopir.At(row.Point.Lat, row.Point.Lon)
				if mode == velopir.IdM {
					target = velopir.ID(row.ID)
				}
				if got, err := p.lookUp(t, target, velopir.Options{}); err != nil || !reflect.DeepEqual(got.Values, []string{row.Value}) {
					t.Errorf("%s, %+v: a value of %d bytes came back changed; error %v", mode, config, len(row.Value), err)
				}
			}
		}
	}
}

func identifiers(rows int) velopir.Table {
	table := velopir.Table{Mode: velopir.IdM, Rows: make([]velopir.Row, rows)}
	for i := range table.Rows {
		table.Rows[i] = velopir.Row{ID: fmt.Sprintf("id%07d", i), Value: fmt.Sprintf("%016x", uint64(i)*0x9e3779b97f4a7c15)}
	}
	return table
}

func TestOneSessionServesManyClientsAtOnce(t *testing.T) {
	for _, config := range keylessConfigs[1:] {
		serveManyClients(t, config)
	}
}

func serveManyClients(t *testing.T, config velopir.Config) {
	t.Helper()
	table := identifiers(5000)
	shared := connect(t, table, config)
	var clients sync.WaitGroup
	for i := range 8 {
		client, err := velopir.NewClient(shared.server.Public())
		if err != nil {
			t.Fatal(err)
		}
		p := parties{shared.server, client, shared.session}
		clients.Go(func() {
			for j := i; j < len(table.Rows); j += 499 {
				p.expect(t, velopir.ID(table.Rows[j].ID), velopir.Options{}, table.Rows[j].Value)
				p.expect(t, velopir.ID(table.Rows[j].ID+"0"), velopir.Options{})
			}
			p.expect(t, velopir.ID(""), velopir.Options{})
		})
	}
	clients.Wait()
}

func TestSizesAndWorkAreTheSameForEveryQuery(t *testing.T) {
	for _, engine := range velopir.Engines() {
		for _, mode := range modes {
			p := connect(t, smallTable(mode), velopir.Config{Engine: engine})
			sizes, err := p.server.Public().Sizes()
			if err != nil {
				t.Fatal(err)
			}
			six, zero, miss := smallTargets(mode)
			work, seen := map[int]bool{}, map[string]bool{}
			for _, target := range []velopir.Target{six, six, zero, miss} {
				query, reply, stats := p.exchange(t, target, velopir.Options{})
				sent, errQuery := query.MarshalBinary()
				received, errReply := reply.MarshalBinary()
				if err := errors.Join(errQuery, errReply); err != nil || len(sent) != sizes.Query || len(received) != sizes.Reply {
					t.Errorf("%s, %+v: %d and %d bytes, error %v; want %+v", engine, target, len(sent), len(received), err, sizes)
				}
				work[stats.Bootstraps+stats.CMuxes+stats.Products], seen[string(sent)] = true, true
			}
			if len(work) != 1 || work[0] || len(seen) != 4 {
				t.Errorf("%s, %s: amounts of work %v and %d distinct queries; want one amount and 4", engine, mode, work, len(seen))
			}
		}
	}
}

func TestHeavyOverlapIsRefusedWithARemedy(t *testing.T) {
	table := randomTable(rand.New(rand.NewPCG(3, 4)), velopir.IntV, 5000)
	table.LocationBits = 32
	_, err := velopir.NewServer(table, velopir.Config{Overlap: velopir.OverlapAll})
	for _, want := range []string{"too large", "4194304 nodes", `"smallest"`, "fewer location bits than l_I = 32"} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestDirectRefusesOtherBackends(t *testing.T) {
	if _, err := velopir.NewServer(smallTable(velopir.IdM), velopir.Config{Backend: lattigo.New()}); err == nil || !strings.Contains(err.Error(), "gates engine") {
		t.Errorf("got %v, want an error that points to the gates engine", err)
	}
}

func TestCancelStopsTheDirectEngine(t *testing.T) {
	p := connect(t, smallTable(velopir.IntV), velopir.Config{})
	query, _, _ := p.exchange(t, velopir.At(0, 0), velopir.Options{})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := p.session.Evaluate(ctx, query, velopir.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want a cancellation", err)
	}
	p.expect(t, velopir.At(0, 0), velopir.Options{}, "5")
}
