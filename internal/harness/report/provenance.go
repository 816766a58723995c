package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.org/velopir/internal/harness/report/exhibit"
	"example.org/velopir/internal/harness/report/model"
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/numeral"
)

func records(s *study.Study) (all []*results.Record) {
	for _, e := range s.Experiments {
		all = append(all, e.Records...)
	}
	return all
}

func dataFiles(s *study.Study) (files []results.DataFile) {
	for _, r := range records(s) {
		files = append(files, r.Data...)
	}
	if s.Facts != nil && len(s.For("table3").Experiments) > 0 {
		for _, d := range s.Facts.Datasets {
			files = append(files, d.DataFile)
		}
	}
	return files
}

func distinct(texts []string) []string { return slices.Compact(slices.Sorted(slices.Values(texts))) }

func profiles(s *study.Study) (names []string) {
	for _, e := range s.Experiments {
		names = append(names, e.Spec.Profile)
	}
	return distinct(names)
}

func subtitle(s *study.Study) string {
	samples, unchecked := 0, 0
	for _, e := range s.Experiments {
		for _, sample := range e.Samples {
			samples++
			if !sample.Verified {
				unchecked++
			}
		}
	}
	count := numeral.Plural(samples-unchecked, "verified sample")
	if unchecked > 0 {
		count += " and " + numeral.Plural(unchecked, "unchecked one")
	}
	var machines []string
	for _, hardware := range s.Machines {
		machines = append(machines, s.Spell(hardware))
	}
	return fmt.Sprintf("Profile %s: %s of %s, on %s.", strings.Join(profiles(s), " and "),
		count, numeral.Plural(len(s.Points), "configuration"), strings.Join(machines, " and "))
}

// warnings says what the folder lacks, and what stands in for the real thing.
func warnings(s *study.Study, set *exhibit.Set) (lines []string) {
	for _, e := range s.Experiments {
		if gaps := study.Gaps(e); gaps != "" {
			lines = append(lines, gaps)
		}
	}
	list := func(head string, names []string) {
		if len(names) > 0 {
			lines = append(lines, head+": "+strings.Join(distinct(names), ", ")+".")
		}
	}
	list("Left out for lack of samples", set.Empty)
	if set.OfThePaper() {
		list("Not run", set.Absent)
	}
	var standIns []string
	for _, file := range dataFiles(s) {
		if file.Data == spec.StandIn {
			standIns = append(standIns, file.Dataset)
		}
	}
	list("A stand-in took the place of", standIns)
	if len(s.Machines) > 1 {
		lines = append(lines, fmt.Sprintf("The samples come from %d kinds of machine or build. No speed-up joins two of them.", len(s.Machines)))
	}
	errors, _ := s.Of(s.Experiments...).ModelErrors()
	if stats.Median(errors).Value > model.Aim {
		lines = append(lines, fmt.Sprintf("The model is off by %s at the median, against an aim of %.0f%%. Other work on the machine during the run can cause that.",
			typeset.Percent(stats.Median(errors).Value), 100*model.Aim))
	}
	if slices.Contains(profiles(s), spec.Smoke) {
		lines = append(lines, "The smoke profile checks that everything runs. Its times are too few and too short to quote, and decide no claim.")
	}
	return lines
}

func machineTable(s *study.Study) *table.Table {
	t := &table.Table{Name: "machine", Title: "Machine and build", Columns: table.Left("Item", "Value")}
	seen := map[[2]string]bool{}
	add := func(item, value string) {
		if row := [2]string{item, value}; !seen[row] {
			seen[row] = true
			t.Add(table.Texts(item, value)...)
		}
	}
	all := records(s)
	for _, r := range all {
		m := r.Machine
		item := func(name string) string { return study.Join(name, s.Machine(m.Hardware())) }
		add(item("Processor"), m.String())
		add(item("Threads"), numeral.Count(m.Cores))
		if m.PhysicalCores > 0 {
			add(item("Physical cores"), numeral.Count(m.PhysicalCores))
		} else {
			add(item("Physical cores"), "not recorded")
		}
		if m.MemoryBytes > 0 {
			add(item("Memory"), numeral.Bytes(float64(m.MemoryBytes)))
		}
		add(item("Default kernel"), m.Kernel)
		add(item("GPU"), cmp.Or(strings.Join(m.GPUs, ", "), results.NoGPU))
	}
	for _, r := range all {
		for _, b := range append([]results.Build{r.Build}, r.Later...) {
			add("Build", fmt.Sprintf("%s, commit %.12s, code %s, %s", b.Release, b.Commit, b.ShortCode(), b.Go))
		}
	}
	for _, file := range dataFiles(s) {
		add("Data: "+study.Join(file.Dataset, string(file.Mode)), study.Join(file.Data, file.File, fmt.Sprintf("SHA-256 %.16s", file.SHA256)))
	}
	for _, r := range all {
		item := "Run: " + r.Spec.Name
		if r.Shard.Count > 0 {
			item += ", shard " + r.Shard.String()
		}
		add(item, study.Join(r.Spec.Profile, fmt.Sprintf("spec %.12s", r.SpecHash), "started "+r.Started, s.Machine(r.Machine.Hardware())))
	}
	t.Note("Hashes are shortened; the run records have them in full. Threads and cores are those that the run could use.")
	return t
}
