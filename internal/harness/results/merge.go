package results

import (
	"maps"
	"slices"

	"example.org/velopir/internal/harness/spec"
)

// merge adds a later sitting to the record of the samples that are there.
func merge(old, now Record, samples []Sample) Record {
	if old.SpecHash != now.SpecHash {
		old.Planned, old.Skipped = measuredOnly(old.Planned, samples), nil
	}
	if !slices.ContainsFunc(append([]Build{old.Build}, old.Later...), func(b Build) bool { return b.Code == now.Build.Code }) {
		old.Later = append(old.Later, now.Build)
	}
	old.Resplit = ""
	if now.Split != old.Split {
		old.Resplit = now.Split
	}
	old.Machine.PhysicalCores = now.Machine.PhysicalCores // an older record of the same machine lacks them

	// The samples may rest on definitions that the spec has since dropped.
	now.Spec.Files = union(old.Spec.Files, now.Spec.Files)
	now.Spec.ParamSets = union(old.Spec.ParamSets, now.Spec.ParamSets)
	now.Spec.Commands = union(old.Spec.Commands, now.Spec.Commands)
	old.Spec, old.SpecHash = now.Spec, now.SpecHash

	old.Data, old.Skipped = appendNew(old.Data, now.Data), appendNew(old.Skipped, now.Skipped)
	for _, p := range now.Planned {
		if i := slices.IndexFunc(old.Planned, func(q Planned) bool { return q.Config == p.Config }); i >= 0 {
			old.Planned[i] = p
		} else {
			old.Planned = append(old.Planned, p)
		}
	}
	old.Skipped = slices.DeleteFunc(old.Skipped, func(s Skipped) bool {
		return slices.ContainsFunc(old.Planned, func(p Planned) bool { return p.Config == s.Config })
	})
	return old
}

// measuredOnly forgets what an earlier version of the spec planned and never measured,
// which would otherwise be reported as missing for good.
func measuredOnly(planned []Planned, samples []Sample) (kept []Planned) {
	taken := countByConfig(samples)
	for _, p := range planned {
		p.Repeats = taken[p.Config]
		if p.Repeats > 0 {
			kept = append(kept, p)
		}
	}
	return kept
}

func countByConfig(samples []Sample) map[spec.Config]int {
	counts := map[spec.Config]int{}
	for _, s := range samples {
		counts[s.Config]++
	}
	return counts
}

func union[K comparable, V any](old, now map[K]V) map[K]V {
	both := map[K]V{}
	maps.Copy(both, old)
	maps.Copy(both, now)
	return both
}

func appendNew[T comparable](old, now []T) []T {
	for _, item := range now {
		if !slices.Contains(old, item) {
			old = append(old, item)
		}
	}
	return old
}
