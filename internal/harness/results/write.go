package results

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"example.org/velopir/internal/harness/spec"
)

// Log takes one experiment's samples.
type Log struct {
	Samples []Sample // those on disk when it was opened
	file    *os.File
	kind    spec.Kind
}

// Existing returns the samples in a results folder that a run with this record
// would go on from, or says why it must not. It changes nothing.
func Existing(root string, record *Record) ([]Sample, error) {
	_, samples, _, err := existing(root, record)
	return samples, err
}

// stored reads an experiment's two files, and returns no record where there is nothing to lose.
func stored(base string) (old *Record, samples []Sample, length int, err error) {
	if old, err = readJSON[Record](base + recordSuffix); err != nil {
		return nil, nil, 0, err
	}
	if old == nil {
		if _, err := os.Stat(base + samplesSuffix); err == nil {
			return nil, nil, 0, fmt.Errorf("%s has no run record beside it", base+samplesSuffix)
		}
		return nil, nil, 0, nil
	}
	if samples, length, err = readSamples(base+samplesSuffix, old); err != nil || len(samples) == 0 {
		return nil, nil, 0, err
	}
	return old, samples, length, nil
}

// existing is what is stored, if a run with this record may go on from it.
func existing(root string, record *Record) (old *Record, samples []Sample, length int, err error) {
	base := filepath.Join(record.Shard.Dir(root), record.Spec.Name)
	if old, samples, length, err = stored(base); old == nil {
		return nil, nil, 0, err
	}
	err = old.sameExperiment(record)
	if was, is := old.Machine.Hardware(), record.Machine.Hardware(); was != is {
		err = fmt.Errorf("the machine differs (%s; then %s)", was, is)
	}
	if err != nil {
		return nil, nil, 0, fmt.Errorf("%s holds samples of another run: %w", base+samplesSuffix, err)
	}
	return old, samples, length, nil
}

// Open writes a run record, merged with the one that is there, and readies its
// samples for more. The caller holds the folder's Lock.
func Open(root string, record Record) (*Log, error) {
	old, samples, length, err := existing(root, &record)
	if err != nil {
		return nil, err
	}
	if old != nil {
		record = merge(*old, record)
	}
	record.Format = Format
	base := filepath.Join(record.Shard.Dir(root), record.Spec.Name)
	if err := os.MkdirAll(filepath.Dir(base), 0o777); err != nil {
		return nil, err
	}
	if err := writeJSON(base+recordSuffix, &record); err != nil {
		return nil, err
	}
	log := &Log{Samples: samples, kind: record.Spec.Run}
	if log.kind == spec.Nothing {
		return log, nil
	}
	if err := os.Truncate(base+samplesSuffix, int64(length)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if log.file, err = os.OpenFile(base+samplesSuffix, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666); err != nil {
		return nil, err
	}
	if length == 0 {
		if err := log.write(encodeLine(columns(log.kind))); err != nil {
			return nil, errors.Join(err, log.Close())
		}
	}
	return log, nil
}

// merge adds a later run's configurations to the first sitting's record.
func merge(old, now Record) Record {
	old.Spec = now.Spec // its titles and outputs may have changed
	for _, file := range now.Data {
		if !slices.Contains(old.Data, file) {
			old.Data = append(old.Data, file)
		}
	}
	for _, p := range now.Planned {
		if i := slices.IndexFunc(old.Planned, func(q Planned) bool { return q.Config == p.Config }); i >= 0 {
			old.Planned[i].Repeats = p.Repeats
		} else {
			old.Planned = append(old.Planned, p)
		}
	}
	for _, s := range now.Skipped {
		if !slices.Contains(old.Skipped, s) {
			old.Skipped = append(old.Skipped, s)
		}
	}
	old.Skipped = slices.DeleteFunc(old.Skipped, func(s Skipped) bool {
		return slices.ContainsFunc(old.Planned, func(p Planned) bool { return p.Config == s.Config })
	})
	return old
}

// Append returns once the sample is on disk.
func (l *Log) Append(s Sample) error { return l.write(encodeSample(s, l.kind)) }

func (l *Log) write(line []byte) error {
	if _, err := l.file.Write(line); err != nil {
		return err
	}
	return l.file.Sync()
}

// Close closes the samples' file.
func (l *Log) Close() error {
	if l.file == nil {
		return nil
	}
	return l.file.Close()
}

// Discard removes an experiment's samples and then its record.
func Discard(dir, name string) error {
	for _, suffix := range []string{samplesSuffix, recordSuffix} {
		if err := os.Remove(filepath.Join(dir, name+suffix)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}
