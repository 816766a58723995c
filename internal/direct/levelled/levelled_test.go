package levelled

import (
	"bytes"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.org/velopir/internal/direct/diagram"
	"example.org/velopir/internal/fhe/kernel"
	"example.org/velopir/internal/fhe/tfhe"
)

func TestCoefficientBitsFollowFromTheNoise(t *testing.T) {
	for p, want := range map[tfhe.Params]int{tfhe.Paper(): 6, tfhe.Modern(): 8} {
		if got := CoefficientBits(p); got != want || FailureLog2(p, got) >= -64 || FailureLog2(p, got+1) < -64 {
			t.Errorf("%s: %d bits fail at 2^%.0f and one more at 2^%.0f; want %d", p.Name, got, FailureLog2(p, got), FailureLog2(p, got+1), want)
		}
	}
}

// ladder has two nodes on every bit, each of which leads to both of the next, so every
// path is of the greatest depth and every CMux sees a full difference.
func ladder(leaves [2]string) *diagram.Diagram {
	d := &diagram.Diagram{Bits: MaxQueryBits, Leaves: []string{"", leaves[0], leaves[1]}}
	a, b := ^diagram.Ref(1), ^diagram.Ref(2)
	for bit := int32(MaxQueryBits - 1); bit >= 0; bit-- {
		d.Nodes = append(d.Nodes, diagram.Node{Bit: bit, Zero: a, One: b}, diagram.Node{Bit: bit, Zero: b, One: a})
		a, b = diagram.Ref(len(d.Nodes)-2), diagram.Ref(len(d.Nodes)-1)
	}
	d.Roots = []diagram.Ref{a}
	return d
}

func TestNoiseAtTheGreatestDepth(t *testing.T) {
	for _, p := range tfhe.Sets() {
		content := make([]byte, 16*BlockBytes(p))
		_, _ = rand.NewChaCha8([32]byte{}).Read(content)
		want, other := content[:len(content)/2], content[len(content)/2:]
		random, bits := tfhe.NewTestRandom(p.Name), CoefficientBits(p)
		key := tfhe.NewSecretKey(p, random)
		query := key.EncryptTRGSW(slices.Repeat([]uint32{1}, MaxQueryBits), random)

		var replies [][]uint32
		for _, k := range kernel.Available() {
			table, err := Compile(k, p, ladder([2]string{string(want), string(other)}))
			if err != nil {
				t.Fatal(err)
			}
			reply, stats, err := table.Evaluate(t.Context(), query, 1+len(replies))
			replies = append(replies, reply)
			if err != nil || stats.CMuxes != 8*(2*MaxQueryBits-1) || !slices.Equal(reply, replies[0]) {
				t.Fatalf("%s on %s: %+v, error %v, or another reply than the first kernel's", p.Name, k.Name(), stats, err)
			}
		}
		phases := key.RingPhases(replies[0])
		if !bytes.Equal(Decode(p, phases), want) {
			t.Errorf("%s: the reply decodes wrongly", p.Name)
		}
		var squares float64
		for i, top := range []byte(spread(string(want), bits)) {
			squares += math.Pow(tfhe.Distance(phases[i], uint32(top)<<24), 2)
		}
		if got, predicted := math.Sqrt(squares/float64(len(phases))), math.Sqrt(Variance(p, MaxQueryBits)); !(math.Abs(got/predicted-1) < 0.1) {
			t.Errorf("%s: root mean square %.3g, predicted %.3g", p.Name, got, predicted)
		}
	}
}

func TestAnOverlongReplyIsRefused(t *testing.T) {
	p := tfhe.Modern()
	d := ladder([2]string{strings.Repeat("x", MaxReplyBlocks*BlockBytes(p)+1), "y"})
	if _, err := Compile(kernel.Fastest(), p, d); !errors.Is(err, diagram.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}
