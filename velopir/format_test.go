package velopir

import (
	"bytes"
	"encoding/json"
	"slices"
	"testing"
)

func TestFormat1StillOpens(t *testing.T) {
	for _, g := range goldenLookups {
		client, query := g.client(t)
		stored := new(Reply)
		unmarshalExactly(t, stored, goldenBytes(t, g.file("reply")))
		fresh, _, err := g.session(t, client).Evaluate(t.Context(), query, Options{})
		if err != nil {
			t.Fatal(err)
		}
		for name, reply := range map[string]*Reply{"stored": stored, "fresh": fresh} {
			if answer, err := client.Decrypt(query, reply); err != nil || !slices.Equal(answer.Values, []string{g.want}) {
				t.Errorf("%s, %s reply: got %q, %v; want %q", g.file("query"), name, answer.Values, err, g.want)
			}
		}
		sizes, err := client.public.Sizes()
		if err != nil || sizes.Query != len(goldenBytes(t, g.file("query"))) || sizes.Reply != len(goldenBytes(t, g.file("reply"))) {
			t.Errorf("%s: the sizes %+v are not the files'; error %v", g.file("json"), sizes, err)
		}
		if written, err := json.Marshal(client.public); err != nil || !bytes.Equal(written, bytes.TrimSpace(goldenBytes(t, g.file("json")))) {
			t.Errorf("%s is now written as %s; error %v", g.file("json"), written, err)
		}
	}
}

// An evaluation key is too large to keep, so its size and header stand in.
func TestFormat1EvaluationKeys(t *testing.T) {
	for _, c := range []struct {
		golden goldenLookup
		header string
		size   int
	}{{goldenLookups[0], "VLPR\x01\x00\x02\x02", 13_219_972}, {goldenLookups[1], "VLPR\x01\x00\x02\x01", 15_548_548}} {
		direct, _ := c.golden.client(t)
		client := &Client{public: Public{Engine: Gates}, key: direct.key}
		data, err := client.EvaluationKey().MarshalBinary()
		if err != nil || len(data) != c.size || !bytes.HasPrefix(data, []byte(c.header)) {
			t.Fatalf("%s: got %d bytes, %v; want %d that start with %q", c.golden.params, len(data), err, c.size, c.header)
		}
		unmarshalExactly(t, new(EvaluationKey), data)
	}
}
