package remote

import (
	"context"
	"sync"
	"testing"
	"time"

	"example.org/velopir/velopir"
)

func TestTheLeastRecentlyUsedIdleKeyIsDropped(t *testing.T) {
	server := must(velopir.NewServer(names("5"), velopir.Config{}))
	query := must(must(velopir.NewClient(server.Public())).Query(velopir.ID("north")))
	store, sessions := newKeyStore(2), map[string]*velopir.Session{}
	impatient, cancel := context.WithCancel(t.Context())
	cancel()
	reserve := func(name string) *keySlot {
		slot, _ := store.reserve(impatient, keyName{client: name}, newQueue(1, 0))
		return slot
	}
	put := func(name string) {
		sessions[name] = must(server.Open(t.Context(), nil, nil))
		store.fill(reserve(name), sessions[name], time.Hour)
	}
	borrow := func(name string) *keySlot { return store.borrow(keyName{client: name}) }
	expectOpen := func(want string) {
		t.Helper()
		open := ""
		for _, name := range []string{"a", "b", "c", "d"} {
			if session := sessions[name]; session != nil {
				if _, _, err := session.Evaluate(t.Context(), query, velopir.Options{}); err == nil {
					open += name
				}
			}
		}
		if open != want {
			t.Fatalf("the sessions %q are open, want %q", open, want)
		}
	}
	put("a")
	put("b")
	if reserve("c") != nil {
		t.Fatal("keys were dropped before their first query")
	}
	store.giveBack(borrow("b"))
	store.giveBack(borrow("a"))
	put("c")
	expectOpen("ac")

	borrow("a")
	c := borrow("c")
	if reserve("d") != nil || reserve("a") != nil {
		t.Fatal("keys in use were dropped")
	}
	store.giveBack(c)
	loading := reserve("d")
	expectOpen("a") // c has gone before d is loaded
	if borrow("d") != nil || reserve("b") != nil {
		t.Fatal("a slot that is being loaded was handed out")
	}
	store.abandon(loading)
	store.fill(reserve("d"), must(server.Open(t.Context(), nil, nil)), 0)
	await(t, "the promise to d has run out", func() bool { return reserve("b") != nil })
}

func TestClientsThatOutnumberTheKeysAreAllAnswered(t *testing.T) {
	limits := DefaultLimits()
	limits.Keys = 1
	f := newFixture(t, names("5"), velopir.Config{Engine: velopir.Gates}, limits)
	f.patience = time.Minute
	f.start(t)
	oneUpload := f.table().sizes.EvaluationKey + f.table().sizes.PublicKey
	ask := func(c *Client) {
		if sent := expectValues(t, c, velopir.ID("north"), "5").KeyBytes; sent != oneUpload || f.keys.count() > 1 {
			t.Errorf("a client sent %d bytes of keys, want %d; the server holds %d keys", sent, oneUpload, f.keys.count())
		}
	}
	first := f.client()
	ask(first)
	var others sync.WaitGroup
	for range 2 {
		others.Go(func() { ask(f.client()) })
	}
	others.Wait()
	ask(first)
}
