package retrieve

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/velopir/internal/fhe/kernel"
	"example.org/velopir/internal/fhe/tfhe"
)

func randomTiles(count int, length func(tile int) int) [][]byte {
	noise, tiles := rand.NewChaCha8([32]byte{}), make([][]byte, count)
	for i := range tiles {
		tiles[i] = make([]byte, length(i))
		_, _ = noise.Read(tiles[i])
	}
	return tiles
}

func mustNew(tb testing.TB, k *kernel.Kernel, tiles [][]byte) *Table {
	tb.Helper()
	table, err := New(k, tiles)
	if err != nil {
		tb.Fatal(err)
	}
	return table
}

func padded(tile []byte, blocks int) []byte {
	return append(slices.Clone(tile), make([]byte, blocks*BlockBytes-len(tile))...)
}

func TestEveryTileComesBackForTheSameWork(t *testing.T) {
	random := tfhe.NewTestRandom("tiles")
	key := tfhe.NewSecretKey(params, random)
	for _, count := range []int{1, 2, 25, 67} {
		// Some tiles are empty, and only the first reaches the last block.
		tiles := randomTiles(count, func(tile int) int { return []int{1700, 0, 1, 512, 513, 1000}[min(tile, 1+tile%5)] })
		table, work := mustNew(t, kernel.Fastest(), tiles), map[[2]int]bool{}
		for i, tile := range tiles {
			query := table.Encrypt(key, i, random)
			reply, stats, err := table.Evaluate(t.Context(), query, 2)
			if err != nil || len(query.Bodies) != table.QueryWords() || len(reply) != table.ReplyWords() {
				t.Fatalf("%+v: %d and %d words, error %v", table.Layout, len(query.Bodies), len(reply), err)
			}
			if !bytes.Equal(Decrypt(key, reply), padded(tile, table.Blocks)) {
				t.Errorf("%+v: tile %d came back changed", table.Layout, i)
			}
			work[[2]int{stats.Products, stats.CMuxes}] = true
			if stats.Products != table.StoredBlocks() {
				t.Errorf("%+v: %d products for %d blocks", table.Layout, stats.Products, table.StoredBlocks())
			}
		}
		if len(work) != 1 {
			t.Errorf("%+v: the work differs between queries: %v", table.Layout, work)
		}
	}
}

func TestEveryKernelAndCrewGivesTheSameBits(t *testing.T) {
	random := tfhe.NewTestRandom("bits")
	key, tiles := tfhe.NewSecretKey(params, random), randomTiles(700, func(tile int) int { return tile })
	first := mustNew(t, kernel.Fastest(), tiles)
	query := first.Encrypt(key, 699, random)
	want, _, err := first.Evaluate(t.Context(), query, 1)
	if err != nil || !bytes.Equal(Decrypt(key, want), padded(tiles[699], 2)) {
		t.Fatalf("the last tile came back changed; error %v", err)
	}
	var stored bytes.Buffer
	if err := first.Write(&stored); err != nil {
		t.Fatal(err)
	}
	for _, k := range kernel.Available() {
		table, err := Read(k, first.Layout, bytes.NewReader(stored.Bytes()))
		if err != nil {
			t.Fatal(err)
		}
		for _, workers := range []int{1, 3, 1000} {
			if got, _, err := table.Evaluate(t.Context(), query, workers); err != nil || !slices.Equal(got, want) {
				t.Errorf("%s with %d workers gives another reply; error %v", k.Name(), workers, err)
			}
		}
	}
}

func TestATableOfSeveralSlabs(t *testing.T) {
	random := tfhe.NewTestRandom("slabs")
	key, tiles := tfhe.NewSecretKey(params, random), randomTiles(slabBlocks/8+1, func(int) int { return 8 * BlockBytes })
	table := mustNew(t, kernel.Fastest(), tiles)
	reply, _, err := table.Evaluate(t.Context(), table.Encrypt(key, len(tiles)-1, random), 2)
	if err != nil || len(table.slabs) != 2 || !bytes.Equal(Decrypt(key, reply), tiles[len(tiles)-1]) {
		t.Errorf("the last tile of %d slabs came back changed; error %v", len(table.slabs), err)
	}
}

// These are two ways to hash 1 GiB of short rows.
func TestAHugeTableKeepsItsRepliesShort(t *testing.T) {
	if short, long := Plan(350_000, 8<<10), Plan(15_000, 92<<10); short.Cost() >= long.Cost() {
		t.Errorf("%+v costs no less than %+v", short, long)
	}
}

func TestTheGreatestLayoutFailsRarelyEnough(t *testing.T) {
	if got := (Layout{Rows: MaxRows, ColumnBits: MaxColumnBits, Blocks: MaxBlocks}).FailureLog2(); !(got < -64) {
		t.Errorf("it fails at 2^%.0f", got)
	}
}

// The noise is at its worst with every row full of the largest bytes and every bit
// set. No test can hold 2^20 columns, so the wanted one meets a full column at each level.
func TestNoiseOfTheGreatestLayout(t *testing.T) {
	const blocks = 16
	tiles := randomTiles(MaxRows, func(int) int { return blocks * BlockBytes })
	for _, tile := range tiles {
		for i, b := range tile {
			tile[i] = 127 + b&1
		}
	}
	lengths := slices.Repeat([]uint16{blocks}, MaxRows)
	table, err := newTable(kernel.Fastest(), Layout{Tiles: MaxRows, Rows: MaxRows, ColumnBits: MaxColumnBits, Blocks: blocks}, lengths)
	if err != nil {
		t.Fatal(err)
	}
	table.fill(slices.Values(tiles))
	random := tfhe.NewTestRandom("noise")
	key := tfhe.NewSecretKey(params, random)
	query := table.Encrypt(key, MaxRows<<MaxColumnBits-1, random)
	e := &evaluation{Table: table, spectra: kernel.Aligned[float64](len(query.Bodies) * (params.K + 1))}
	var summed, exact, rounded []uint32
	e.expand(t.Context(), 1, query)
	for block := range blocks {
		w, wanted := e.workers[0], make([]uint32, params.TRLWELen())
		e.sumRows(w, wanted, block, 0)
		summed = append(summed, wanted...)
		for bit := range MaxColumnBits {
			other := make([]uint32, params.TRLWELen())
			params.ExpandTRLWE(other, query, block+bit)
			e.choose(w, other, wanted, bit)
			wanted = other
		}
		exact, rounded = append(exact, wanted...), appendRounded(rounded, wanted)
	}
	rounding := (1 + float64(params.ExtractedDimension())/2) * 0x1p-32 / 12
	for name, c := range map[string]struct {
		reply    []uint32
		variance float64
	}{
		"after the rows":  {summed, Layout{Rows: MaxRows}.Variance() - rounding},
		"before rounding": {exact, table.Variance() - rounding},
		"rounded":         {widen(rounded), table.Variance()},
	} {
		var squares float64
		for i, phase := range key.RingPhases(c.reply) {
			squares += math.Pow(tfhe.Distance(phase, uint32(tiles[MaxRows-1][i])<<byteShift), 2)
		}
		got, predicted := math.Sqrt(squares/(blocks*BlockBytes)), math.Sqrt(c.variance)
		t.Logf("%s: measured 2^%.2f, computed 2^%.2f", name, math.Log2(got), math.Log2(predicted))
		if !(math.Abs(got/predicted-1) < 0.05) {
			t.Errorf("%s: root mean square %.3g, predicted %.3g", name, got, predicted)
		}
	}
}

// A row without noise would give the key away, and yet every answer would be right.
func TestAQuerysRowsCarryFreshNoise(t *testing.T) {
	random := tfhe.NewTestRandom("fresh")
	key, l := tfhe.NewSecretKey(params, random), Layout{Tiles: 32, Rows: 16, ColumnBits: 1, Blocks: 1}
	query, row, masks := l.Encrypt(key, 5, random), make([]uint32, params.TRLWELen()), map[uint32]bool{}
	var squares float64
	for i := range l.QueryWords() / params.N {
		params.ExpandTRLWE(row, query, i)
		masks[row[0]] = true
		if i >= params.Rows() {
			for _, phase := range key.RingPhases(row)[1:] {
				squares += math.Pow(tfhe.Distance(phase, 0), 2)
			}
		}
	}
	got := math.Sqrt(squares / float64(l.Rows*(params.N-1)))
	if !(math.Abs(got/params.RingSigma-1) < 0.05) || len(masks) != l.Rows+params.Rows() {
		t.Errorf("the noise is %.3g, want %.3g; %d rows have masks of their own", got, params.RingSigma, len(masks))
	}
}

func TestCancelStopsAQuery(t *testing.T) {
	table, random := mustNew(t, kernel.Fastest(), [][]byte{{1}}), tfhe.NewTestRandom("cancel")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := table.Evaluate(ctx, table.Encrypt(tfhe.NewSecretKey(params, random), 0, random), 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// BenchmarkEvaluate gives the rate of one core on full tiles of 4 KiB.
func BenchmarkEvaluate(b *testing.B) {
	for _, mebibytes := range []int{1, 32, 256} {
		b.Run(fmt.Sprintf("MiB=%d", mebibytes), func(b *testing.B) {
			random, tiles := tfhe.NewTestRandom("rate"), randomTiles(mebibytes<<8, func(int) int { return 4096 })
			key, table := tfhe.NewSecretKey(params, random), mustNew(b, kernel.Fastest(), tiles)
			query := table.Encrypt(key, 7, random)
			b.SetBytes(int64(mebibytes) << 20)
			for b.Loop() {
				if reply, _, err := table.Evaluate(b.Context(), query, 1); err != nil || !bytes.Equal(Decrypt(key, reply), tiles[7]) {
					b.Fatalf("the tile came back changed; error %v", err)
				}
			}
		})
	}
}
