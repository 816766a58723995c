package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

const (
	recordSuffix  = ".run.json"
	samplesSuffix = ".csv"
	factsName     = "facts.json"
	shardPattern  = "shard-%d-of-%d"
)

// Dir is where the shard keeps its files in a results folder.
func (s Shard) Dir(root string) string {
	if s.Count == 0 {
		return root
	}
	return filepath.Join(root, fmt.Sprintf(shardPattern, s.Index, s.Count))
}

// readJSON returns nil for a file that is not there.
func readJSON[T Record | Facts](path string) (*T, error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	var head struct{ Format int }
	value := new(T)
	if err = json.Unmarshal(data, &head); err == nil && head.Format != Format {
		err = fmt.Errorf("it has format %d, and this program reads format %d", head.Format, Format)
	} else if err == nil {
		err = json.Unmarshal(data, value)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if record, ok := any(value).(*Record); ok {
		record.upgrade()
	}
	return value, nil
}

// writeJSON replaces a file in one step, so that a crash leaves the old one or the new.
func writeJSON[T Record | Facts](path string, value *T) error {
	data, err := json.MarshalIndent(value, "", " ")
	if err != nil {
		return err
	}
	file, err := os.Create(path + ".tmp")
	if err != nil {
		return err
	}
	_, err = file.Write(append(data, '\n'))
	if err = errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}

// readSamples also returns the length of the file's whole lines.
func readSamples(path string, record *Record) ([]Sample, int, error) {
	data, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, 0, err
	}
	data = wholeLines(data)
	samples, err := decodeSamples(data, record.Spec.Run)
	if err != nil {
		return nil, 0, fmt.Errorf("%s: %w", path, err)
	}
	for i := range samples {
		samples[i].Hardware = record.Machine.Hardware()
	}
	return samples, len(data), nil
}
