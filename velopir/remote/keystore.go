package remote

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync"
	"time"

	"example.org/velopir/velopir"
)

// keyName has the name that a client chose, which is hard for others to guess, and
// the table's version, since a session serves one version only.
type keyName struct{ client, table string }

// keySlot is the room for one client's keys.
type keySlot struct {
	name    keyName
	session *velopir.Session // nil while the keys are being loaded
	users   int              // queries that wait for the session or run on it
	// promised keeps new keys until their first query. Otherwise clients that
	// outnumber the slots would push out each other's keys before any was used.
	promised bool
}

func (s *keySlot) idle() bool { return s.users == 0 && !s.promised }

var errUnknownKey = refuse(statusUnknownKey, "the server does not hold this client's keys; send them to "+keysPath)

// keyStore holds the sessions of gates clients. A slot is taken before its keys are
// loaded, so the limit bounds the memory. For a new one the store drops the least
// recently used that is idle.
type keyStore struct {
	limit int
	mutex sync.Mutex
	slots []*keySlot    // the least recently used first
	freed chan struct{} // closed, and replaced, when a slot may have become idle
}

func newKeyStore(limit int) *keyStore { return &keyStore{limit: limit, freed: make(chan struct{})} }

func (s *keyStore) count() int {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return len(s.slots)
}

func (s *keyStore) findLoaded(name keyName) int {
	return slices.IndexFunc(s.slots, func(slot *keySlot) bool { return slot.name == name && slot.session != nil })
}

func (s *keyStore) holds(name keyName) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.findLoaded(name) >= 0
}

// borrow returns nil for an unknown name.
func (s *keyStore) borrow(name keyName) *keySlot {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	i := s.findLoaded(name)
	if i < 0 {
		return nil
	}
	slot := s.slots[i]
	slot.users++
	slot.promised = false
	s.slots = append(slices.Delete(s.slots, i, i+1), slot)
	return slot
}

func (s *keyStore) giveBack(slot *keySlot) { s.change(func() { slot.users-- }) }

// change does something that may free a slot, and wakes those who wait for one.
func (s *keyStore) change(do func()) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	do()
	close(s.freed)
	s.freed = make(chan struct{})
}

// reserve waits for a slot. The caller must fill or abandon it.
func (s *keyStore) reserve(ctx context.Context, name keyName, q *queue) (*keySlot, error) {
	slot := &keySlot{name: name, promised: true}
	for {
		dropped, retry := s.tryInsert(slot)
		if retry != nil {
			if err := q.await(ctx, retry); err != nil {
				return nil, err
			}
			continue
		}
		if dropped == nil {
			return slot, nil
		}
		if err := dropped.Close(); err != nil {
			s.abandon(slot)
			return nil, err
		}
		runtime.GC() // so that the new keys take the memory of the dropped ones
		return slot, nil
	}
}

// tryInsert returns the session that made way, if any. If there is no room, it
// returns a channel that is closed when there may be.
func (s *keyStore) tryInsert(slot *keySlot) (dropped *velopir.Session, retry <-chan struct{}) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	victim := slices.IndexFunc(s.slots, func(other *keySlot) bool { return other.name == slot.name })
	if victim >= 0 || len(s.slots) == s.limit {
		if victim < 0 {
			victim = slices.IndexFunc(s.slots, (*keySlot).idle)
		}
		if victim < 0 || !s.slots[victim].idle() {
			return nil, s.freed
		}
		dropped = s.slots[victim].session
		s.slots = slices.Delete(s.slots, victim, victim+1)
	}
	s.slots = append(s.slots, slot)
	return dropped, nil
}

// fill hands over the session, and keeps it for its first query during the promise.
func (s *keyStore) fill(slot *keySlot, session *velopir.Session, promise time.Duration) {
	s.change(func() { slot.session = session })
	time.AfterFunc(promise, func() { s.change(func() { slot.promised = false }) })
}

func (s *keyStore) abandon(slot *keySlot) {
	s.change(func() { s.slots = slices.DeleteFunc(s.slots, func(other *keySlot) bool { return other == slot }) })
}

func (s *keyStore) close() (err error) {
	s.change(func() {
		for _, slot := range s.slots {
			if slot.session != nil {
				err = errors.Join(err, slot.session.Close())
			}
		}
		s.slots = nil
	})
	return err
}
