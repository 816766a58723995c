package results

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// Lock keeps other runs out of a results folder, but for the other shards of the
// same count. The system releases it if the process dies.
func Lock(root string, shard Shard) (unlock func() error, err error) {
	if err := os.MkdirAll(shard.Dir(root), 0o777); err != nil {
		return nil, fmt.Errorf("%w; choose another folder with --results", err)
	}
	var locks []*flock.Flock
	unlock = func() (err error) {
		for _, lock := range locks {
			err = errors.Join(err, lock.Close())
		}
		return err
	}
	take := func(dir string, try func(*flock.Flock) (bool, error)) error {
		// NFS wants the file open for writing.
		lock := flock.New(filepath.Join(dir, ".lock"), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
		locks = append(locks, lock)
		if taken, err := try(lock); err != nil {
			return fmt.Errorf("locking %s: %w; choose another folder with --results", dir, err)
		} else if !taken {
			return fmt.Errorf("another run is using %s; wait for it, or choose another folder with --results", dir)
		}
		return nil
	}
	if shard.Count > 0 {
		err = take(root, (*flock.Flock).TryRLock)
	}
	if err == nil {
		err = take(shard.Dir(root), (*flock.Flock).TryLock)
	}
	if err == nil {
		err = sameSharding(root, shard)
	}
	if err != nil {
		return nil, errors.Join(err, unlock())
	}
	return unlock, nil
}

func sameSharding(root string, shard Shard) error {
	present, err := shardsIn(root)
	for _, other := range present {
		if other.Count == shard.Count {
			continue
		}
		kind := fmt.Sprintf("a run in %d shards", other.Count)
		if other.Count == 0 {
			kind = "a run without --shard"
		}
		return fmt.Errorf("%s holds %s; go on in the same way, or choose another folder with --results", root, kind)
	}
	return err
}
