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

func writeJSON[T Record | Facts](path string, value *T) error {
	data, err := json.MarshalIndent(value, "", " ")
	if err != nil {
		return err
	}
	return replaceFile(path, append(data, '\n'))
}

// replaceFile works in one step, so that a crash leaves the old file or the new.
func replaceFile(path string, data []byte) error {
	file, err := os.Create(path + ".tmp")
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}

// readSheet takes a file that is not there for an empty one.
func readSheet(path string, record *Record) (sheet, error) {
	data, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return sheet{}, err
	}
	s, err := decodeSheet(data, record)
	if err != nil {
		return sheet{}, fmt.Errorf("%s: %w", path, err)
	}
	return s, nil
}
