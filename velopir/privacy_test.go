package velopir

import (
	"testing"

	"example.org/velopir/internal/fhe/wire"
)

// Whatever two queries of one client had in common beyond the table's own fields
// would let a server link them.
func TestQueriesWithoutKeysCannotBeLinked(t *testing.T) {
	for _, e := range Engines() {
		if e.Bootstraps() {
			continue
		}
		server, err := NewServer(goldenNames, Config{Engine: e})
		if err != nil {
			t.Fatal(err)
		}
		client, err := NewClient(server.Public())
		if err != nil {
			t.Fatal(err)
		}
		var sent [2]wire.Message
		keys := map[wire.Tag]bool{client.key.fingerprint(): true}
		for i := range sent {
			query, err := client.Query(ID("Seoul"))
			if err != nil {
				t.Fatal(err)
			}
			sent[i] = query.message
			keys[(&SecretKey{query.key}).fingerprint()] = true
			if sent[i].Tag != (wire.Tag{}) {
				t.Errorf("%s: a query carries the tag %x", e, sent[i].Tag)
			}
		}
		if len(keys) != 3 {
			t.Errorf("%s: a key serves twice, so one forged reply gives away more than its own query", e)
		}
		if sent[0].Parts[0].Seed == sent[1].Parts[0].Seed {
			t.Errorf("%s: two queries have the same seed", e)
		}
	}
}
