package direct

import (
	"slices"
	"testing"

	"example.org/velopir/internal/engine"
)

// Queries by position are too large to keep as golden files, so their plain bits stand in.
func TestFormat1Positions(t *testing.T) {
	at := engine.Location{Point: engine.Point{-3, 1}}
	boxes := client{&engine.Public{Mode: engine.IntV, LocationBits: 4, Layout: engine.Layout{QueryBits: 8}}}
	if got, want := boxes.queryBits(at), []uint32{0, 1, 0, 1, 1, 0, 0, 1}; !slices.Equal(got, want) {
		t.Errorf("a query for a box has the bits %v, want %v", got, want)
	}
	points := engine.Public{Mode: engine.CoV, LocationBits: 4}
	if got, want := points.Key(at), "\x09\x00\x00\x00\x05\x00\x00\x00"; got != want {
		t.Errorf("a point has the key %q, want %q", got, want)
	}
}
