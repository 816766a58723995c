package results

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"example.org/velopir/internal/harness/spec"
)

// Existing returns the samples in a results folder that a run with this record
// would go on from, or says why it must not. It changes nothing.
func Existing(root string, record *Record) ([]Sample, error) {
	_, sheet, err := existing(root, record)
	return sheet.samples, err
}

// stored reads an experiment's two files, and returns no record where there is nothing to lose.
func stored(base string) (*Record, sheet, error) {
	old, err := readJSON[Record](base + recordSuffix)
	if err != nil {
		return nil, sheet{}, err
	}
	if old == nil {
		if _, err := os.Stat(base + samplesSuffix); err == nil {
			return nil, sheet{}, fmt.Errorf("%s has no run record beside it", base+samplesSuffix)
		}
		return nil, sheet{}, nil
	}
	s, err := readSheet(base+samplesSuffix, old)
	if err != nil || len(s.samples) == 0 {
		return nil, sheet{}, err
	}
	return old, s, nil
}

// existing is what is stored, if a run with this record may go on from it.
func existing(root string, record *Record) (*Record, sheet, error) {
	base := filepath.Join(record.Shard.Dir(root), record.Spec.Name)
	old, s, err := stored(base)
	if old == nil {
		return nil, sheet{}, err
	}
	err = old.conflict(record)
	if was, is := old.Machine.Hardware(), record.Machine.Hardware(); was != is {
		err = fmt.Errorf("the machine differs (%s; then %s)", was, is)
	}
	if err != nil {
		return nil, sheet{}, fmt.Errorf("%s holds samples of another run: %w", base+samplesSuffix, err)
	}
	return old, s, nil
}

// InOtherShards returns the samples that the other shards have taken. It refuses a new
// shard that could not be merged with them. One that has started was let in before, or
// forced with --fresh.
func InOtherShards(root string, record *Record) (samples []Sample, err error) {
	present, err := shardsIn(root)
	if err != nil {
		return nil, err
	}
	var others []*Record
	for _, shard := range present {
		if shard == record.Shard || shard.Count != record.Shard.Count {
			continue
		}
		old, s, _ := stored(filepath.Join(shard.Dir(root), record.Spec.Name)) // a damaged shard is its own run's to report
		if old != nil {
			others, samples = append(others, old), append(samples, s.samples...)
		}
	}
	if slices.Contains(present, record.Shard) {
		return samples, nil
	}
	for _, other := range others {
		if err := cmp.Or(other.conflict(record), checkSplit(record, others)); err != nil {
			return nil, fmt.Errorf("%s holds samples that this shard could not be merged with: %w", other.Shard.Dir(root), err)
		}
	}
	return samples, nil
}

// conflict names a difference that would give one configuration two meanings. Other
// axis values, repeats and builds are none, since each sample carries its own.
func (r *Record) conflict(now *Record) error {
	was, is := r.Spec, now.Spec
	switch {
	case was.Profile != is.Profile:
		return fmt.Errorf("the profile differs (%s, then %s)", was.Profile, is.Profile)
	case was.Run != is.Run && (was.Run != spec.Query || is.Run != spec.Command): // a rival may join a table
		return fmt.Errorf("what a sample is differs (run: %s, then run: %s)", was.Run, is.Run)
	case was.Seed != is.Seed:
		return fmt.Errorf("the seed differs (%d, then %d), and with it the queries and synthetic tables", was.Seed, is.Seed)
	}
	for name, file := range was.Files {
		if other, kept := is.Files[name]; kept && !maps.Equal(file.Options, other.Options) {
			return fmt.Errorf("the file %s is read in another way (%v, then %v)", name, file.Options, other.Options)
		}
	}
	for name, set := range was.ParamSets {
		if other, kept := is.ParamSets[name]; kept && set != other {
			return fmt.Errorf("the parameter set %s differs (%+v, then %+v); give the new one a new name", name, set, other)
		}
	}
	for name, program := range was.Commands {
		if other, kept := is.Commands[name]; kept && program.SHA256 != other.SHA256 {
			return fmt.Errorf("the command %s has other arguments; give the new one a new name", name)
		}
	}
	return dataConflict(r.Data, now.Data)
}

func dataConflict(old, now []DataFile) error {
	for _, was := range old {
		for _, is := range now {
			if was.Dataset == is.Dataset && was.Mode == is.Mode && was.SHA256 != is.SHA256 {
				return fmt.Errorf("the data of %s differ (%s %.12s, then %s %.12s)", was.Dataset, was.Data, was.SHA256, is.Data, is.SHA256)
			}
		}
	}
	return nil
}
