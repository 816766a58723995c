// Package version says which build is running.
package version

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"
)

// Set with -ldflags "-X example.org/velopir/internal/version.commit=...".
var commit, release string

// String is what --version prints after the command's name.
func String() string {
	return fmt.Sprintf("%s (commit %s, %s, %s/%s)", Release(), Commit(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// Release is the release's name, or the module's version, or "devel".
func Release() string { return cmp.Or(release, moduleVersion(buildInfo()), "devel") }

// Commit is the commit that was built, with "-dirty" if the tree had changes, or "unknown".
func Commit() string { return cmp.Or(commit, stampedCommit(buildInfo()), "unknown") }

func buildInfo() *debug.BuildInfo {
	if info, ok := debug.ReadBuildInfo(); ok {
		return info
	}
	return &debug.BuildInfo{}
}

func moduleVersion(info *debug.BuildInfo) string {
	if info.Main.Version == "(devel)" {
		return ""
	}
	return info.Main.Version
}

const commitDigits = 12

// stampedCommit falls back on the end of a pseudo-version, which is all that
// go install records of a module that it downloaded.
func stampedCommit(info *debug.BuildInfo) string {
	var revision, dirty string
	for _, setting := range info.Settings {
		if setting.Key == "vcs.revision" {
			revision = setting.Value[:min(commitDigits, len(setting.Value))]
		} else if setting.Key == "vcs.modified" && setting.Value == "true" {
			dirty = "-dirty"
		}
	}
	if revision != "" {
		return revision + dirty
	}
	if parts := strings.Split(info.Main.Version, "-"); len(parts) >= 3 && len(parts[len(parts)-1]) == commitDigits {
		return parts[len(parts)-1]
	}
	return ""
}
