package velopir

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"hash/crc32"
	"slices"
	"testing"

	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/fhe/wire"
)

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
		reply := &Reply{public.message(wire.Reply, query.tag(), tfhe.Seeded{Bodies: noiselessReply(client, plain)})}
		if answer, err := client.Decrypt(query, reply); err != nil && answer.Found() {
			t.Errorf("Decrypt gave %q with the error %v", answer.Values, err)
		}
	})
}

// noiselessReply has no masks, so each byte becomes the top of a phase under any key.
func noiselessReply(c *Client, plain []byte) []uint32 {
	words, params := make([]uint32, c.engine.Words().Reply), c.public.tfhe()
	first, stride := params.ExtractedDimension(), 1
	if c.public.Engine == Gates {
		first, stride = params.LWEDimension, params.LWELen()
	}
	for i, b := range plain {
		if at := first + i*stride; at < len(words) {
			words[at] = uint32(b) << 24
		}
	}
	return words
}
