package diagram

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func randomBoxes(r *rand.Rand, axisBits, count int) []Box {
	boxes := make([]Box, count)
	for i, rank := range r.Perm(count) {
		edge := func() uint64 { return r.Uint64N(1<<axisBits + 1) }
		a, b, c, d := edge(), edge(), edge(), edge()
		boxes[i] = Box{min(a, b), max(a, b), min(c, d), max(c, d), int32(rank)}
	}
	return boxes
}

func listRanks(ranks []int32) string { return fmt.Sprint(ranks) }

func scan(boxes []Box, x, y uint64, lowestOnly bool) string {
	var ranks []int32
	for _, b := range boxes {
		if b.X0 <= x && x < b.X1 && b.Y0 <= y && y < b.Y1 {
			ranks = append(ranks, b.Rank)
		}
	}
	slices.Sort(ranks)
	if len(ranks) == 0 {
		return ""
	} else if lowestOnly {
		ranks = ranks[:1]
	}
	return listRanks(ranks)
}

// run evaluates a program on plain bits, each stage backwards or forwards, as workers might.
func run(p *Program, leaves []string, query []uint32, backwards bool) (results []string) {
	slots := make([]Ref, p.Slots)
	read := func(r Ref) Ref {
		if r.IsLeaf() {
			return r
		}
		return slots[r]
	}
	for _, stage := range p.Stages {
		for i := range stage {
			if backwards {
				i = len(stage) - 1 - i
			}
			slots[stage[i].Out] = read([2]Ref{stage[i].Zero, stage[i].One}[query[stage[i].Bit]])
		}
	}
	for _, root := range p.Roots {
		results = append(results, leaves[^read(root)])
	}
	return results
}

func expectReduced(t *testing.T, d *Diagram) {
	t.Helper()
	reached, distinct := map[Ref]bool{}, map[Node]bool{}
	for _, root := range d.Roots {
		reached[root] = true
	}
	for i, node := range slices.Backward(d.Nodes) {
		if !reached[Ref(i)] || distinct[node] || node.Zero == node.One {
			t.Fatalf("node %d, %+v, is needless", i, node)
		}
		reached[node.Zero], reached[node.One], distinct[node] = true, true, true
		for _, next := range []Ref{node.Zero, node.One} {
			if !next.IsLeaf() && d.Nodes[next].Bit <= node.Bit {
				t.Fatalf("node %d, %+v, breaks the order of the bits", i, node)
			}
		}
	}
}

func TestBoxesOnEveryPointOfSmallGrids(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		axisBits, lowestOnly := 1+r.IntN(4), trial%2 == 0
		boxes := randomBoxes(r, axisBits, r.IntN(14))
		whole, err := FromBoxes(axisBits, boxes, lowestOnly, listRanks)
		if err != nil {
			t.Fatal(err)
		}
		split, err := whole.Split(1 + r.IntN(9))
		if err != nil {
			t.Fatal(err)
		}
		expectReduced(t, whole)
		expectReduced(t, split)
		program := split.Schedule(1 + r.IntN(20))
		for point := range uint64(1) << (2 * axisBits) {
			want, query := scan(boxes, point>>axisBits, point%(1<<axisBits), lowestOnly), AppendBits(nil, point, 2*axisBits)
			for _, got := range [][]string{run(whole.Schedule(8), whole.Leaves, query, false), run(program, split.Leaves, query, false), run(program, split.Leaves, query, true)} {
				if strings.Join(got, "") != want {
					t.Fatalf("point %b among %v: got %q, want %q", point, boxes, got, want)
				}
			}
		}
	}
}

func TestEdgesOfBoxesAt32Bits(t *testing.T) {
	boxes := append(randomBoxes(rand.New(rand.NewPCG(2, 2)), 32, 12), Box{0, 1 << 32, 0, 1 << 32, 12})
	d, err := FromBoxes(32, boxes, false, listRanks)
	if err != nil {
		t.Fatal(err)
	}
	program := d.Schedule(64)
	for _, b := range boxes {
		for _, x := range []uint32{uint32(b.X0 - 1), uint32(b.X0), uint32(b.X1 - 1), uint32(b.X1)} {
			for _, y := range []uint32{uint32(b.Y0 - 1), uint32(b.Y0), uint32(b.Y1 - 1), uint32(b.Y1)} {
				got := run(program, d.Leaves, AppendBits(nil, uint64(x)<<32|uint64(y), 64), false)
				if want := scan(boxes, uint64(x), uint64(y), false); got[0] != want {
					t.Fatalf("(%d, %d): got %q, want %q", x, y, got, want)
				}
			}
		}
	}
}

func TestALongLeafCostsOnlyItsPathAndFewSlotsAreHeld(t *testing.T) {
	const bits, blocks, width = 14, 50, 64
	buckets := make([]string, 1<<bits)
	for i := range buckets {
		buckets[i] = fmt.Sprint(i)
	}
	buckets[777] = strings.Repeat("abcdefg", 8*blocks/7)
	whole, err := FromBuckets(bits, buckets)
	if err != nil {
		t.Fatal(err)
	}
	d, err := whole.Split(8)
	if err != nil {
		t.Fatal(err)
	}
	program := d.Schedule(width)
	if len(d.Roots) != blocks || len(d.Nodes) > 1<<bits+blocks*bits || program.Slots > 3*width {
		t.Errorf("%d roots, %d nodes, %d slots", len(d.Roots), len(d.Nodes), program.Slots)
	}
	for _, i := range []uint64{0, 776, 777, 1<<bits - 1} {
		if got := strings.Join(run(program, d.Leaves, AppendBits(nil, i, bits), true), ""); got != buckets[i] {
			t.Errorf("bucket %d: got %q", i, got)
		}
	}
}

func TestTheNodeLimit(t *testing.T) {
	b := newBuilder(1)
	b.Nodes = make([]Node, MaxNodes)
	if _, err := b.finish(Empty); err != nil {
		t.Errorf("at the limit: %v", err)
	}
	if _, err := b.finish(b.node(0, Empty, b.leaf("x"))); !errors.Is(err, ErrTooLarge) {
		t.Errorf("past the limit: %v", err)
	}
}
