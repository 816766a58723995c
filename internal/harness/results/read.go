package results

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// ErrNoResults is what Read wraps for a folder that is absent or holds no run record.
var ErrNoResults = errors.New("no results")

// Folder is a results folder with its shards merged.
type Folder struct {
	Experiments []*Experiment // by name
	Facts       *Facts        // nil if no experiment needed them
}

// Read reads a results folder, also one that is unfinished or being written.
func Read(dir string) (*Folder, error) {
	shards, err := shardsIn(dir)
	if err != nil {
		return nil, err
	}
	folder := &Folder{}
	for _, shard := range shards {
		if err := folder.add(shard.Dir(dir)); err != nil {
			return nil, err
		}
	}
	if len(folder.Experiments) == 0 {
		return nil, fmt.Errorf("%w in %s; `reproduce run` makes them", ErrNoResults, dir)
	}
	for _, e := range folder.Experiments {
		for _, record := range e.Records {
			if err := checkSplit(record, e.Records); err != nil {
				return nil, fmt.Errorf("%s cannot be merged with the rest of the folder: %w", record.Shard.Dir(dir), err)
			}
		}
	}
	folder.tellBuildsApart()
	slices.SortFunc(folder.Experiments, func(a, b *Experiment) int { return cmp.Compare(a.Spec.Name, b.Spec.Name) })
	return folder, nil
}

// tellBuildsApart marks the Hardware of all that was measured by a build which went on
// from another's samples, so that no median, speed-up or model joins the two.
func (f *Folder) tellBuildsApart() {
	later := map[string]bool{}
	for _, e := range f.Experiments {
		for _, s := range e.Samples {
			if s.Code != e.Records[0].Build.ShortCode() {
				later[s.Code] = true
			}
		}
	}
	for _, e := range f.Experiments {
		for i, s := range e.Samples {
			if later[s.Code] {
				e.Samples[i].Hardware += ", code " + s.Code
			}
		}
	}
}

// Experiment returns the named experiment, or nil.
func (f *Folder) Experiment(name string) *Experiment {
	for _, e := range f.Experiments {
		if e.Spec.Name == name {
			return e
		}
	}
	return nil
}

// shardsIn lists, in order, the shards that hold a run record, with the zero Shard for the folder itself.
func shardsIn(root string) ([]Shard, error) {
	entries, err := os.ReadDir(root)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	shards := []Shard{{}}
	for _, entry := range entries {
		var s Shard
		if _, err := fmt.Sscanf(entry.Name(), shardPattern, &s.Index, &s.Count); err == nil && filepath.Base(s.Dir(root)) == entry.Name() {
			shards = append(shards, s)
		}
	}
	slices.SortFunc(shards, func(a, b Shard) int { return cmp.Or(a.Count-b.Count, a.Index-b.Index) })
	return slices.DeleteFunc(shards, func(s Shard) bool { return len(recordNames(s.Dir(root))) == 0 }), nil
}

// recordNames lists the experiments that have a run record in a folder.
func recordNames(dir string) (names []string) {
	entries, _ := os.ReadDir(dir) // a folder that is not there has none
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), recordSuffix); ok {
			names = append(names, name)
		}
	}
	return names
}

func (f *Folder) add(dir string) error {
	facts, err := readJSON[Facts](filepath.Join(dir, factsName))
	if err != nil {
		return err
	}
	f.Facts = cmp.Or(f.Facts, facts)
	for _, name := range recordNames(dir) {
		path := filepath.Join(dir, name+recordSuffix)
		record, err := readJSON[Record](path)
		switch {
		case err != nil:
			return err
		case record == nil:
			continue // a run with --fresh has just removed it
		case record.Spec.Name != name:
			return fmt.Errorf("%s is of the experiment %q; give it back its name", path, record.Spec.Name)
		}
		sheet, err := readSheet(filepath.Join(dir, name+samplesSuffix), record)
		if err != nil {
			return err
		}
		e := f.Experiment(record.Spec.Name)
		if e == nil {
			e = &Experiment{Spec: record.Spec}
			f.Experiments = append(f.Experiments, e)
		} else if err := e.admits(record); err != nil {
			return fmt.Errorf("%s cannot be merged with the rest of the folder: %w", path, err)
		}
		e.Records, e.Samples = append(e.Records, record), append(e.Samples, sheet.samples...)
	}
	return nil
}
