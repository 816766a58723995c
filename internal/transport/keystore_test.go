package transport

import (
	"errors"
	"testing"

	"example.org/velopir/velopir"
)

func TestTheLeastRecentlyUsedIdleKeyIsDropped(t *testing.T) {
	server := must(velopir.NewServer(names("5"), velopir.Config{}))
	query := must(must(velopir.NewClient(server.Public())).Query(velopir.ID("north")))
	store, sessions := &keyStore{limit: 2}, map[byte]*velopir.Session{}
	put := func(name byte) error {
		sessions[name] = must(server.Open(t.Context(), nil, nil))
		return store.put(keyName{name}, sessions[name])
	}
	expectOpen := func(want string) {
		t.Helper()
		open := ""
		for _, name := range []byte("abcde") {
			if session := sessions[name]; session != nil {
				if _, _, err := session.Evaluate(t.Context(), query, velopir.Options{}); err == nil {
					open += string(name)
				}
			}
		}
		if open != want || len(store.held) != len(want) {
			t.Fatalf("the sessions %q are open and %d are held, want %q", open, len(store.held), want)
		}
	}
	err := errors.Join(put('a'), put('b'), put('b'))
	store.giveBack(store.borrow(keyName{'a'}))
	if err = errors.Join(err, put('c')); err != nil {
		t.Fatal(err)
	}
	expectOpen("ac")

	store.borrow(keyName{'a'})
	c := store.borrow(keyName{'c'})
	if err := put('d'); !errors.Is(err, errKeysInUse) || store.hasRoom(keyName{'d'}) {
		t.Errorf("with every key in use, got %v", err)
	}
	expectOpen("ac")
	store.giveBack(c)
	if err := put('e'); err != nil {
		t.Fatal(err)
	}
	expectOpen("ae")
}

func TestAClientRecoversFromADroppedKey(t *testing.T) {
	limits := DefaultLimits()
	limits.Keys = 1
	f := startNames(t, velopir.Gates, limits)
	first, second := f.client(), f.client()
	for i, c := range []*Client{first, second, first} {
		if expectValues(t, c, velopir.ID("north"), "5").KeyBytes == 0 {
			t.Errorf("lookup %d sent no key, though the server holds only one", i+1)
		}
	}
}
