package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"example.org/velopir/velopir"
)

// defaultKeyFile differs for each server, so that two servers cannot tell that
// they have a client in common.
func defaultKeyFile(serverURL string, params velopir.Params) (string, error) {
	folder, err := os.UserConfigDir()
	if err != nil {
		return "", fmt.Errorf("%w; --key-file names a place for the secret key", err)
	}
	digest := sha256.Sum256([]byte(serverURL))
	return filepath.Join(folder, "velopir", "keys", fmt.Sprintf("%x-%s.key", digest[:8], params)), nil
}

// lastingKey makes the key file if it is absent, and never changes one that exists.
func (q *queryCommand) lastingKey(serverURL string, public velopir.Public) (*velopir.SecretKey, error) {
	var err error
	path := q.keyFile
	if path == "" {
		if path, err = defaultKeyFile(serverURL, public.Params); err != nil {
			return nil, err
		}
	}
	q.console.info("key file", path)
	var client *velopir.Client
	if _, err = os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		err = createKeyFile(public, path)
	}
	if err == nil {
		client, err = readKeyFile(public, path)
	}
	if err != nil {
		return nil, fmt.Errorf("key file %s: %w; --key-file names another", path, err)
	}
	return client.SecretKey(), nil
}

func readKeyFile(public velopir.Public, path string) (*velopir.Client, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	data, err := readSmallFile(path)
	if err != nil {
		return nil, err
	}
	var key velopir.SecretKey
	if err := key.UnmarshalBinary(data); err != nil {
		return nil, err
	}
	if mode := info.Mode().Perm(); mode&0o077 != 0 && runtime.GOOS != "windows" {
		return nil, fmt.Errorf("its mode %04o lets others at the secret key (chmod 600 mends that)", mode)
	}
	return velopir.NewClientWithKey(public, &key)
}

// createKeyFile lets the file appear whole or not at all. Of two that race, the
// first wins and both use its key.
func createKeyFile(public velopir.Public, path string) error {
	client, err := velopir.NewClient(public)
	if err != nil {
		return err
	}
	data, err := client.SecretKey().MarshalBinary()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	draft, err := os.CreateTemp(filepath.Dir(path), ".velopir-key-*") // mode 0600
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(draft.Name()) }()
	_, err = draft.Write(data)
	if err := errors.Join(err, draft.Sync(), draft.Close()); err != nil {
		return err
	}
	if err := os.Link(draft.Name(), path); err == nil || errors.Is(err, fs.ErrExist) {
		return nil
	}
	return os.Rename(draft.Name(), path) // a file system without links
}
