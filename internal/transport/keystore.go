package transport

import (
	"errors"
	"slices"
	"sync"

	"example.org/velopir/velopir"
)

// keyName is chosen by a client, and hard for others to guess.
type keyName [32]byte

type heldKeys struct {
	name    keyName
	session *velopir.Session
	users   int
}

var errKeysInUse = refuse(statusBusy, "the server holds as many keys as it may, and they are in use")

// keyStore holds the sessions of gates clients. For a new one it drops the least
// recently used that no request is waiting for.
type keyStore struct {
	limit int
	mutex sync.Mutex
	held  []*heldKeys // the least recently used first
}

func (s *keyStore) find(name keyName) int {
	return slices.IndexFunc(s.held, func(h *heldKeys) bool { return h.name == name })
}

// borrow returns nil for an unknown name.
func (s *keyStore) borrow(name keyName) *heldKeys {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	i := s.find(name)
	if i < 0 {
		return nil
	}
	h := s.held[i]
	h.users++
	s.held = append(slices.Delete(s.held, i, i+1), h)
	return h
}

func (s *keyStore) giveBack(h *heldKeys) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	h.users--
}

// victim returns the index of what must go before name is stored, or −1 for nothing.
func (s *keyStore) victim(name keyName) (index int, possible bool) {
	if i := s.find(name); i >= 0 {
		return i, s.held[i].users == 0
	}
	if len(s.held) < s.limit {
		return -1, true
	}
	i := slices.IndexFunc(s.held, func(h *heldKeys) bool { return h.users == 0 })
	return i, i >= 0
}

func (s *keyStore) hasRoom(name keyName) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	_, possible := s.victim(name)
	return possible
}

// put takes over the session, and closes it if there is no room.
func (s *keyStore) put(name keyName, session *velopir.Session) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	i, possible := s.victim(name)
	if !possible {
		return errors.Join(errKeysInUse, session.Close())
	}
	s.held = append(s.held, &heldKeys{name: name, session: session})
	if i < 0 {
		return nil
	}
	dropped := s.held[i]
	s.held = slices.Delete(s.held, i, i+1)
	return dropped.session.Close()
}

func (s *keyStore) close() (err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, h := range s.held {
		err = errors.Join(err, h.session.Close())
	}
	s.held = nil
	return err
}
