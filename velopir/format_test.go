package velopir

import (
	"bytes"
	"encoding"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.org/velopir/internal/tfhe"
	"example.org/velopir/internal/wire"
)

// goldenLookup is a lookup whose messages are kept in testdata/format1. Those files
// are never written again: every release must read them.
type goldenLookup struct {
	engine Engine
	params Params
	table  Table
	target Target
	want   string
}

var (
	goldenNames = Table{Mode: IdM, Rows: []Row{{ID: "Zürich", Value: "Grüezi"}, {ID: "Seoul", Value: "안녕"}}}
	goldenBoxes = Table{Mode: IntV, Encoding: Unsigned, LocationBits: 4, Rows: []Row{
		{Box: Box{South: 0, North: 1, West: 2, East: 3}, Value: "1"}, {Box: Box{South: -2, North: -1, West: 0, East: 2}, Value: "6"},
	}}
	goldenLookups = []goldenLookup{
		{Direct, Modern, goldenNames, ID("zürich"), "Grüezi"},
		{Direct, Paper, goldenNames, ID("Seoul"), "안녕"},
		{Gates, Paper, goldenBoxes, At(-1.5, 0.5), "6"},
	}
)

func (g goldenLookup) file(suffix string) string {
	return fmt.Sprintf("%s-%s.%s", g.engine, g.params, suffix)
}

type marshalled interface {
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}

func goldenBytes(tb testing.TB, name string) []byte {
	tb.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", "format1", name))
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

// unmarshalExactly also checks that the message is written as it was read.
func unmarshalExactly(tb testing.TB, m marshalled, data []byte) {
	tb.Helper()
	if err := m.UnmarshalBinary(data); err != nil {
		tb.Fatal(err)
	}
	if again, err := m.MarshalBinary(); err != nil || !bytes.Equal(again, data) {
		tb.Fatalf("a %T is not written as it was read; error %v", m, err)
	}
}

// client returns the client as it was when it had made the query.
func (g goldenLookup) client(tb testing.TB) (*Client, *Query) {
	tb.Helper()
	var public Public
	if err := json.Unmarshal(goldenBytes(tb, g.file("json")), &public); err != nil {
		tb.Fatal(err)
	}
	key, query := new(SecretKey), new(Query)
	unmarshalExactly(tb, key, goldenBytes(tb, string(g.params)+".key"))
	unmarshalExactly(tb, query, goldenBytes(tb, g.file("query")))
	client, err := NewClientWithKey(public, key)
	if err != nil {
		tb.Fatal(err)
	}
	if query.location, err = public.locate(g.target); err != nil {
		tb.Fatal(err)
	}
	query.key = key
	return client, query
}

// session is today's server, for the golden client.
func (g goldenLookup) session(tb testing.TB, client *Client) *Session {
	tb.Helper()
	server, err := NewServer(g.table, Config{Engine: g.engine, Params: g.params})
	if err != nil {
		tb.Fatal(err)
	}
	server.public.TableVersion = client.public.TableVersion // how it is derived is no part of the format
	if !reflect.DeepEqual(server.public, client.public) {
		tb.Fatalf("the table is now described as %+v, not %+v", server.public, client.public)
	}
	var pk *PublicKey
	if g.engine == Gates {
		pk = new(PublicKey)
		unmarshalExactly(tb, pk, goldenBytes(tb, g.file("publickey")))
	}
	session, err := server.Open(tb.Context(), client.EvaluationKey(), pk)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _ = session.Close() })
	return session
}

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

// Queries by position are too large to keep, so their plain bits stand in.
func TestFormat1PositionsOfTheDirectEngine(t *testing.T) {
	at := location{cell: cell{-3, 1}}
	boxes, points := Public{Mode: IntV, LocationBits: 4, QueryBits: 8}, Public{Mode: CoV, LocationBits: 4}
	if got, want := boxes.directQueryBits(at), []uint32{0, 1, 0, 1, 1, 0, 0, 1}; !slices.Equal(got, want) {
		t.Errorf("a query for a box has the bits %v, want %v", got, want)
	}
	if got, want := points.key(at), "\x09\x00\x00\x00\x05\x00\x00\x00"; got != want {
		t.Errorf("a point has the key %q, want %q", got, want)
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
		client := &Client{Public{Engine: Gates}, direct.key}
		data, err := client.EvaluationKey().MarshalBinary()
		if err != nil || len(data) != c.size || !bytes.HasPrefix(data, []byte(c.header)) {
			t.Fatalf("%s: got %d bytes, %v; want %d that start with %q", c.golden.params, len(data), err, c.size, c.header)
		}
		unmarshalExactly(t, new(EvaluationKey), data)
	}
}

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
		"format version 2":  `"format":2`,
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

// FuzzUnmarshalBinary changes a golden file and mends its checksum, then uses
// whatever is accepted. The fuzzer's own inputs stay short, which keeps it fast.
func FuzzUnmarshalBinary(f *testing.F) {
	g := goldenLookups[0]
	client, query := g.client(f)
	session := g.session(f, client)
	var files [][]byte
	for i, name := range []string{"modern.key", g.file("query"), g.file("reply"), "gates-paper.publickey", "gates-paper.query"} {
		files = append(files, goldenBytes(f, name))
		f.Add(uint8(i), uint16(6), []byte{byte(wire.EvaluationKey)}, uint16(0))
		f.Add(uint8(i), uint16(88), []byte{1, 0, 0, 0}, uint16(len(files[i])-100))
		f.Add(uint8(i), uint16(len(files[i])-2000), []byte{0xff}, uint16(0))
	}
	f.Fuzz(func(t *testing.T, file uint8, offset uint16, patch []byte, cut uint16) {
		data := slices.Clone(files[int(file)%len(files)])
		copy(data[int(offset)%len(data):], patch)
		data = data[:max(0, len(data)-4-int(cut))]
		data = binary.LittleEndian.AppendUint32(data, crc32.Checksum(data, crc32.MakeTable(crc32.Castagnoli)))
		key, q, r := new(SecretKey), new(Query), new(Reply)
		for _, m := range []marshalled{key, q, r, new(EvaluationKey), new(PublicKey)} {
			// A secret key's unused fields are not kept.
			if m.UnmarshalBinary(data) == nil && m != marshalled(key) {
				unmarshalExactly(t, m, data)
			}
		}
		if other, err := NewClientWithKey(client.public, key); err == nil {
			if _, err := other.Query(g.target); err != nil {
				t.Errorf("an accepted key makes no query: %v", err)
			}
		}
		if reply, _, err := session.Evaluate(t.Context(), q, Options{Parallelism: 1}); (reply == nil) == (err == nil) {
			t.Errorf("Evaluate gave the reply %v with the error %v", reply, err)
		}
		if answer, err := client.Decrypt(query, r); err != nil && answer.Found() {
			t.Errorf("Decrypt gave %q with the error %v", answer.Values, err)
		}
	})
}

// FuzzPublic checks that a client survives what a server says of its table, and
// then whatever the reply decrypts to.
func FuzzPublic(f *testing.F) {
	for _, g := range goldenLookups {
		f.Add(goldenBytes(f, g.file("json")), []byte("\x01a\x02\x01b\x01c\x05\x01\x02"))
	}
	f.Add(bytes.Replace(goldenBytes(f, "gates-paper.json"), []byte(`"smallest"`), []byte(`"error","row_numbers":[2,1]`), 1), []byte{0xff})
	f.Add(bytes.Replace(goldenBytes(f, "direct-paper.json"), []byte(`"direct"`), []byte(`"gates","identifiers":["a"]`), 1), []byte{0xff})
	f.Fuzz(func(t *testing.T, description, plain []byte) {
		var public Public
		if json.Unmarshal(description, &public) != nil {
			return
		}
		sizes, sizesErr := public.Sizes()
		client, err := NewClient(public)
		if (err == nil) != (sizesErr == nil) {
			t.Fatalf("NewClient gave %v, but Sizes gave %v", err, sizesErr)
		}
		if err != nil || sizes.Reply > 1<<20 {
			return
		}
		target := At(0, 0)
		if public.Mode == IdM {
			target = ID("a")
		}
		query, err := client.Query(target)
		if err != nil {
			t.Fatal(err)
		}
		if data, err := query.MarshalBinary(); err != nil || len(data) != sizes.Query {
			t.Fatalf("the query has %d bytes, not %d; error %v", len(data), sizes.Query, err)
		}
		reply := &Reply{public.message(wire.Reply, query.tag(), tfhe.Seeded{Bodies: noiselessReply(&public, plain)})}
		if answer, err := client.Decrypt(query, reply); err != nil && answer.Found() {
			t.Errorf("Decrypt gave %q with the error %v", answer.Values, err)
		}
	})
}

// noiselessReply has no masks, so each byte becomes the top of a phase under any key.
func noiselessReply(p *Public, plain []byte) []uint32 {
	words, params := make([]uint32, p.replyWords()), p.tfhe()
	first, stride := params.ExtractedDimension(), 1
	if p.Engine == Gates {
		first, stride = params.LWEDimension, params.LWELen()
	}
	for i, b := range plain {
		if at := first + i*stride; at < len(words) {
			words[at] = uint32(b) << 24
		}
	}
	return words
}
