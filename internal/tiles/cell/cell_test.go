package cell

import (
	"bytes"
	"encoding/binary"
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func holds(c Cell, p Position) bool {
	last := c.Last()
	return c.Low[0] <= p[0] && p[0] <= last[0] && c.Low[1] <= p[1] && p[1] <= last[1]
}

// dots lists the points in a cell, after some ballast that no cut gets rid of.
type dots struct {
	cell    Cell
	points  []Position
	ballast int
}

func (d dots) Size() int { return d.ballast + 8*len(d.points) }

func (d dots) Append(b []byte) []byte {
	b = append(b, make([]byte, d.ballast)...)
	for _, p := range d.points {
		b = binary.BigEndian.AppendUint64(b, join(p[0], p[1]))
	}
	return b
}

func (d dots) within(c Cell) dots {
	return dots{c, slices.DeleteFunc(slices.Clone(d.points), func(p Position) bool { return !holds(c, p) }), d.ballast}
}

func (d dots) Halve() (axis int, low, high Content, ok bool) {
	if d.cell.Bits[1] > d.cell.Bits[0] {
		axis = 1
	}
	if d.cell.Bits[axis] == 0 {
		return 0, nil, nil, false
	}
	lowCell, highCell := d.cell.Halves(axis)
	return axis, d.within(lowCell), d.within(highCell), true
}

// scatter crowds points toward the origin, so that cells come in all sizes.
func scatter(n int) []Position {
	random := rand.New(rand.NewPCG(1, 2))
	points := make([]Position, n)
	for i := range points {
		shift := random.IntN(28)
		points[i] = Position{random.Uint32() >> shift, random.Uint32() >> shift}
	}
	return points
}

func TestEveryPositionLeadsToItsContent(t *testing.T) {
	for name, c := range map[string]struct {
		root        dots
		least, most int // bytes in the longest tile
	}{
		"empty":              {dots{Whole(), nil, 0}, 1, 1},
		"scattered":          {dots{Whole(), scatter(1000), 0}, 90, 100},
		"many on one spot":   {dots{Whole(), append(scatter(500), make([]Position, 40)...), 0}, 322, 322},
		"halving is no help": {dots{Whole(), scatter(500), 1000}, 1000, 1600},
	} {
		t.Run(name, func(t *testing.T) {
			raw, tiles, err := Cut(c.root, 100)
			if err != nil {
				t.Fatal(err)
			}
			longest := len(slices.MaxFunc(tiles, func(a, b []byte) int { return len(a) - len(b) }))
			if longest < c.least || longest > c.most {
				t.Errorf("the longest tile has %d bytes, want %d to %d", longest, c.least, c.most)
			}
			index, err := ParseIndex(raw, len(tiles))
			if err != nil {
				t.Fatal(err)
			}
			if len(raw) != (index.Cells()+1)/2 {
				t.Errorf("%d bytes for %d cells", len(raw), index.Cells())
			}
			for _, p := range append(scatter(1100), Position{}, Whole().Last()) {
				place := index.Find(p)
				got, err := place.Content(append(slices.Clone(tiles[place.Tile]), 0, 0, 0))
				if err != nil || !holds(place.Cell, p) || !bytes.Equal(got, c.root.within(place.Cell).Append(nil)) {
					t.Fatalf("%v leads to %+v, with %x, %v", p, place, got, err)
				}
			}
			again, tilesAgain, _ := Cut(c.root, 100)
			if !bytes.Equal(raw, again) || !slices.EqualFunc(tiles, tilesAgain, bytes.Equal) {
				t.Error("a second cut gave other bytes")
			}
		})
	}
}

func TestTooLarge(t *testing.T) {
	for _, root := range []dots{{Whole(), nil, MaxTileBytes}, {Cell{}, nil, MaxTileBytes}} {
		if _, _, err := Cut(root, 4096); !errors.Is(err, ErrTooLarge) {
			t.Errorf("got %v, want ErrTooLarge", err)
		}
	}
}

// sliver is a content of 2 MiB that halves evenly, down to more than MaxCells single bytes.
type sliver struct{ depth int }

func (s sliver) Size() int              { return 1 << 21 >> s.depth }
func (s sliver) Append(b []byte) []byte { return b }
func (s sliver) Halve() (axis int, low, high Content, ok bool) {
	return 0, sliver{s.depth + 1}, sliver{s.depth + 1}, true
}

func TestTilesGrowUntilAClientTakesTheIndex(t *testing.T) {
	raw, tiles, err := Cut(sliver{}, 2)
	if err != nil {
		t.Fatal(err)
	}
	if index, err := ParseIndex(raw, len(tiles)); err != nil || index.Cells() != MaxCells {
		t.Errorf("got an index of %d bytes, and %v", len(raw), err)
	}
}

func TestDamagedIndex(t *testing.T) {
	for cause, index := range map[string][]byte{
		"ends early":     {0b01_10_10_10},
		"starts no tile": {0},
		"goes on":        {0b01_01},
		"after its last": {1, 0},
		"one step wide":  bytes.Repeat([]byte{0xff}, 9),
		"has 2 tiles":    {0b01_01_10},
		"more than":      make([]byte, MaxIndexBytes+1),
	} {
		if _, err := ParseIndex(index, 1); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

// A clock cannot show that Find takes the same time everywhere, but its source can.
func TestFindIsOneScanWithoutBranches(t *testing.T) {
	file, err := parser.ParseFile(token.NewFileSet(), "index.go", nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	var risks []string
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.GenDecl:
			return false
		case *ast.FuncDecl:
			return n.Name.Name == "Find" || n.Name.Name == "join"
		case *ast.RangeStmt:
			risks = append(risks, "range "+types.ExprString(n.X))
		case *ast.IndexExpr:
			risks = append(risks, types.ExprString(n))
		case *ast.CallExpr:
			if name := types.ExprString(n.Fun); !strings.Contains(name, "int") {
				risks = append(risks, name)
			}
		case *ast.BinaryExpr:
			if slices.Contains([]token.Token{token.LAND, token.LOR, token.QUO, token.REM}, n.Op) {
				risks = append(risks, n.Op.String())
			}
		case *ast.IfStmt, *ast.ForStmt, *ast.SwitchStmt, *ast.BranchStmt, *ast.SliceExpr:
			risks = append(risks, "a branch")
		}
		return true
	})
	want := []string{"join", "p[0]", "p[1]", "range x.cells", "bits.OnesCount64", "bits.OnesCount64"}
	if !slices.Equal(risks, want) {
		t.Errorf("Find loops, branches, indexes or calls at %q, want only %q", risks, want)
	}
}

func FuzzIndexAndTile(f *testing.F) {
	raw, tiles, err := Cut(dots{Whole(), scatter(30), 0}, 64)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(raw, len(tiles), tiles[0], uint32(5), uint32(9))
	f.Fuzz(func(t *testing.T, raw []byte, tiles int, tile []byte, a, b uint32) {
		index, err := ParseIndex(raw, tiles)
		if err != nil {
			return
		}
		place := index.Find(Position{a, b})
		if !holds(place.Cell, Position{a, b}) || place.Tile < 0 || place.Tile >= tiles {
			t.Fatalf("(%d, %d) leads to %+v of %d tiles", a, b, place, tiles)
		}
		if content, err := place.Content(tile); err == nil && !bytes.Contains(tile, content) {
			t.Fatalf("%x is not in the tile", content)
		}
	})
}
