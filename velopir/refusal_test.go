package velopir

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"example.org/velopir/internal/fhe/wire"
)

func reencoded(tb testing.TB, data []byte, kind wire.Kind, change func(*wire.Message)) []byte {
	tb.Helper()
	var m wire.Message
	if err := m.Decode(data, kind); err != nil {
		tb.Fatal(err)
	}
	change(&m)
	data, err := m.Encode()
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func TestUnsoundKeysAreRefused(t *testing.T) {
	key := goldenBytes(t, "paper.key")
	for _, c := range []struct {
		into marshalled
		data []byte
		want string
	}{
		{new(SecretKey), key[:len(key)/2], "secret key: it is truncated"},
		{new(SecretKey), goldenBytes(t, "gates-paper.query"), "another kind of message (query)"},
		{new(SecretKey), reencoded(t, key, wire.SecretKey, func(m *wire.Message) { m.Params = "modern" }), "the modern parameters need 805"},
		{new(SecretKey), reencoded(t, key, wire.SecretKey, func(m *wire.Message) { m.Parts[1].Bodies[7] = 2 }), "not binary"},
		{new(EvaluationKey), reencoded(t, key, wire.SecretKey, func(m *wire.Message) { m.Kind = wire.EvaluationKey }), "part 1 has 630 words"},
	} {
		if err := c.into.UnmarshalBinary(c.data); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
		if _, err := c.into.MarshalBinary(); err == nil {
			t.Errorf("a refused %T can be marshalled", c.into)
		}
	}
}

func TestMessagesThatDoNotBelongAreRefused(t *testing.T) {
	for _, g := range []goldenLookup{goldenLookups[0], goldenLookups[2]} {
		client, query := g.client(t)
		session := g.session(t, client)
		for want, change := range map[string]func(*wire.Message){
			ErrWrongTable.Error(): func(m *wire.Message) { m.Table[0]++ },
			"parameters":          func(m *wire.Message) { m.Params = map[Params]string{Paper: "modern", Modern: "paper"}[g.params] },
			"words":               func(m *wire.Message) { m.Parts[0].Bodies = m.Parts[0].Bodies[1:] },
		} {
			q, r := new(Query), new(Reply)
			unmarshalExactly(t, q, reencoded(t, goldenBytes(t, g.file("query")), wire.Query, change))
			unmarshalExactly(t, r, reencoded(t, goldenBytes(t, g.file("reply")), wire.Reply, change))
			_, _, evaluateErr := session.Evaluate(t.Context(), q, Options{})
			_, decryptErr := client.Decrypt(query, r)
			for _, err := range []error{evaluateErr, decryptErr} {
				if err == nil || !strings.Contains(err.Error(), want) {
					t.Errorf("%s: got %v, want %q", g.engine, err, want)
				}
			}
		}
	}
}

func TestUnsoundPublicParametersAreRefused(t *testing.T) {
	for want, field := range map[string]string{
		"format version 3":  `"format":3`,
		"SHA-256":           `"table_version":"abc"`,
		`unknown engine "x`: `"engine":"x"`,
		"parameter set":     `"params":"toy"`,
		"l_I = 33":          `"l_I":33`,
		"M = -1":            `"M":-1`,
		"l_S = 1000000":     `"l_S":1000000`,
		"d = 4":             `"d":4`,
		"query of 65 bits":  `"query_bits":65`,
		"not 1000000000":    `"reply_blocks":1000000000`,
		"0 identifiers":     `"engine":"gates"`,
		"gates engine":      `"engine":"gates","identifiers":["a"],"M":2000000000`,
	} {
		var public Public
		if err := errors.Join(json.Unmarshal(goldenBytes(t, "direct-modern.json"), &public), json.Unmarshal([]byte("{"+field+"}"), &public)); err != nil {
			t.Fatal(err)
		}
		if _, err := NewClient(public); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", field, err, want)
		}
	}
}
