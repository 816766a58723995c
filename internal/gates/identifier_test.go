package gates

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"testing"
)

func TestFindIdentifier(t *testing.T) {
	identifiers := []string{"ab", "a", "abc", "a\x00", "", "b", "abc", "Zürich"}
	for _, wanted := range slices.Concat(identifiers, []string{"ac", "abcd", "\x00", "b\x00", "Zürich, but longer than any"}) {
		want := slices.Index(identifiers, wanted)
		if place, listed := findIdentifier(identifiers, wanted); place != max(0, want) || listed != (want >= 0) {
			t.Errorf("%q is at %d, but got %d, %v", wanted, want, place, listed)
		}
	}
}

// BenchmarkFindIdentifier should take equally long for each identifier.
func BenchmarkFindIdentifier(b *testing.B) {
	identifiers := make([]string, 60_000)
	for i := range identifiers {
		identifiers[i] = fmt.Sprint(i)
	}
	for _, wanted := range []string{"0", "30000", "59999", "absent"} {
		b.Run("id="+wanted, func(b *testing.B) {
			for b.Loop() {
				findIdentifier(identifiers, wanted)
			}
		})
	}
}

// A server can time a query, and a test's clock is too noisy to see what it would. So
// this reads the source: nothing in the scan may branch, or leave it early.
func TestFindIdentifierScansTheWholeList(t *testing.T) {
	file, err := parser.ParseFile(token.NewFileSet(), "identifier.go", nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	loops := 0
	for node := range ast.Preorder(file) {
		loop, ok := node.(*ast.RangeStmt)
		if !ok {
			continue
		}
		loops++
		for inner := range ast.Preorder(loop) {
			switch inner.(type) {
			case *ast.IfStmt, *ast.SwitchStmt, *ast.BranchStmt, *ast.ReturnStmt:
				t.Errorf("the scan holds a %T", inner)
			}
		}
	}
	if loops == 0 {
		t.Error("identifier.go has no scan to check")
	}
}
