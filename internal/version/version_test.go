package version

import (
	"runtime/debug"
	"testing"
	"testing/fstest"
)

func TestCodeChangesWithTheCodeAlone(t *testing.T) {
	const program = "package a\n\nconst n = 1\n"
	identity := func(file, text string, setting debug.BuildSetting, dependency string) string {
		source := fstest.MapFS{"a/a.go": {Data: []byte(program)}}
		source[file] = &fstest.MapFile{Data: []byte(text)}
		id, err := code(source, &debug.BuildInfo{Settings: []debug.BuildSetting{setting}, Deps: []*debug.Module{{Path: "m", Version: dependency}}})
		if err != nil {
			t.Fatal(err)
		}
		return id
	}
	var none debug.BuildSetting
	base := identity("a/a.go", program, none, "v1")
	for name, c := range map[string]struct {
		id   string
		same bool
	}{
		"comment":    {identity("a/a.go", "// Package a.\npackage a\n\n\nconst n = 1 // one\n", none, "v1"), true},
		"test":       {identity("a/a_test.go", "package a", none, "v1"), true},
		"test data":  {identity("a/testdata/x", "x", none, "v1"), true},
		"commit":     {identity("a/a.go", program, debug.BuildSetting{Key: "vcs.revision", Value: "abc"}, "v1"), true},
		"constant":   {identity("a/a.go", "package a\n\nconst n = 2\n", none, "v1"), false},
		"directive":  {identity("a/a.go", "//go:build arm\n"+program, none, "v1"), false},
		"assembly":   {identity("a/a.s", "RET", none, "v1"), false},
		"build tag":  {identity("a/a.go", program, debug.BuildSetting{Key: "-tags", Value: "purego"}, "v1"), false},
		"dependency": {identity("a/a.go", program, none, "v2"), false},
	} {
		if (c.id == base) != c.same {
			t.Errorf("%s: the same identity is %t, want %t", name, c.id == base, c.same)
		}
	}
}

func TestStampedCommit(t *testing.T) {
	for want, info := range map[string]debug.BuildInfo{
		"":                   {Main: debug.Module{Version: "v1.2.0-rc-1"}},
		"abcdef012345":       {Main: debug.Module{Version: "v0.0.0-20260101000000-abcdef012345"}},
		"0123456789ab-dirty": {Settings: []debug.BuildSetting{{Key: "vcs.revision", Value: "0123456789abcdef"}, {Key: "vcs.modified", Value: "true"}}},
	} {
		if got := stampedCommit(&info); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
