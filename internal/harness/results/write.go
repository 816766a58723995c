package results

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"example.org/velopir/internal/harness/spec"
)

// Log takes one experiment's samples.
type Log struct {
	file   *os.File
	header []string // the file's own
	code   string
}

// Open writes a run record, merged with the one that is there, and readies its
// samples for more. The caller holds the folder's Lock.
func Open(root string, record Record) (*Log, error) {
	old, sheet, err := existing(root, &record)
	if err != nil {
		return nil, err
	}
	log := &Log{code: record.Build.ShortCode()}
	if old != nil {
		record = merge(*old, record, sheet.samples)
	}
	record.Format = Format
	base := filepath.Join(record.Shard.Dir(root), record.Spec.Name)
	if err := os.MkdirAll(filepath.Dir(base), 0o777); err != nil {
		return nil, err
	}
	if err := writeJSON(base+recordSuffix, &record); err != nil {
		return nil, err
	}
	if record.Spec.Run == spec.Nothing {
		return log, nil
	}
	// Writing the file anew drops a torn last line, and adds the columns that an older one lacks.
	if err := replaceFile(base+samplesSuffix, sheet.widen(columns(record.Spec.Run))); err != nil {
		return nil, err
	}
	log.header = sheet.header
	if log.file, err = os.OpenFile(base+samplesSuffix, os.O_WRONLY|os.O_APPEND, 0o666); err != nil {
		return nil, err
	}
	return log, nil
}

// Append returns once the sample is on disk, with the code of the build that opened the log.
func (l *Log) Append(s Sample) error {
	s.Code = l.code
	if _, err := l.file.Write(encodeLine(cellsUnder(l.header, s))); err != nil {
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
