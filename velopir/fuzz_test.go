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
	"example.org/velopir/internal/tiles/retrieve"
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
	for _, c := range builtLookups {
		client, session := openBuilt(f, c.file)
		description, err := json.Marshal(client.public)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(description, tileAtTheOrigin(f, client, session))
	}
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
		query, err := client.Query(origin(public.Mode))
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

func origin(mode Mode) Target {
	if mode == IdM {
		return ID("a")
	}
	return At(0, 0)
}

// tileAtTheOrigin gives the fuzzer a sound tile to start from.
func tileAtTheOrigin(f *testing.F, client *Client, session *Session) []byte {
	f.Helper()
	query, err := client.Query(origin(client.public.Mode))
	if err != nil {
		f.Fatal(err)
	}
	reply, _, err := session.Evaluate(f.Context(), query, Options{})
	if err != nil {
		f.Fatal(err)
	}
	return retrieve.Decrypt(query.key, reply.message.Parts[0].Bodies)
}

// noiselessReply has no masks, so each byte becomes the top of a phase under any key.
func noiselessReply(c *Client, plain []byte) []uint32 {
	words, params := make([]uint32, c.engine.Words().Reply), c.public.tfhe()
	for i, b := range plain {
		at, shift := i/params.N*params.TRLWELen()+params.ExtractedDimension()+i%params.N, 24
		switch c.public.Engine {
		case Gates:
			at = params.LWEDimension + i*params.LWELen()
		case Tiles: // two coefficients share a word
			at, shift = at/2, 8+at%2*16
		}
		if at < len(words) {
			words[at] |= uint32(b) << shift
		}
	}
	return words
}
