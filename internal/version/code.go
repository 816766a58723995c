package version

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"go/scanner"
	"go/token"
	"io"
	"io/fs"
	"path"
	"runtime/debug"
	"slices"
	"strings"
)

// Source is the code that takes measurements. The module's root package sets it.
var Source fs.FS

// Code identifies a build by what can change a measurement: the Source without its
// tests and comments, the compiler with its settings, and the dependencies.
func Code() (string, error) {
	if Source == nil {
		return "", errors.New("this build does not carry its source")
	}
	return code(Source, buildInfo())
}

// codeSettings leaves out the commit, and -ldflags, which carries it too.
var codeSettings = []string{"-race", "-asan", "-msan", "-cover", "-tags", "-gcflags", "-pgo", "GOAMD64", "GOARM64", "GOEXPERIMENT"}

func code(source fs.FS, info *debug.BuildInfo) (string, error) {
	hash := sha256.New()
	fmt.Fprintln(hash, info.GoVersion)
	for _, setting := range info.Settings {
		if slices.Contains(codeSettings, setting.Key) {
			fmt.Fprintln(hash, setting.Key, setting.Value)
		}
	}
	for _, module := range info.Deps {
		if module.Replace != nil {
			module = module.Replace
		}
		fmt.Fprintln(hash, module.Path, module.Version)
	}
	err := fs.WalkDir(source, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasSuffix(name, "_test.go") || strings.Contains(name, "/testdata/") || path.Ext(name) == ".md" {
			return err
		}
		data, err := fs.ReadFile(source, name)
		if fmt.Fprintln(hash, name); path.Ext(name) == ".go" {
			writeTokens(hash, data)
		} else {
			fmt.Fprintf(hash, "%q\n", data)
		}
		return err
	})
	return fmt.Sprintf("%x", hash.Sum(nil)), err
}

// writeTokens drops layout, and comments other than the compiler's directives.
func writeTokens(w io.Writer, source []byte) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(source)), source, nil, scanner.ScanComments)
	for {
		_, kind, text := s.Scan()
		if kind == token.EOF {
			return
		} else if kind != token.COMMENT || strings.HasPrefix(text, "//go:") {
			fmt.Fprintln(w, kind, text)
		}
	}
}
