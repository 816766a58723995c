package wire_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/fhe/wire"
)

var kinds = []wire.Kind{wire.SecretKey, wire.EvaluationKey, wire.PublicKey, wire.Query, wire.Reply}

func sample(kind wire.Kind) wire.Message {
	m := wire.Message{Kind: kind, Params: "modern", Table: wire.Digest{0xd1}, Tag: wire.Tag{0x7a}}
	m.Parts = []tfhe.Seeded{{Seed: tfhe.Seed{0x5e}, Bodies: []uint32{0x04030201, 0xffffffff}}}
	if kind == wire.SecretKey || kind == wire.EvaluationKey {
		m.Parts = append(m.Parts, tfhe.Seeded{Seed: tfhe.Seed{0x5f}, Bodies: []uint32{9}})
	}
	return m
}

func encode(tb testing.TB, m wire.Message) []byte {
	tb.Helper()
	data, err := m.Encode()
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func withChecksum(data []byte) []byte {
	return binary.LittleEndian.AppendUint32(slices.Clone(data), crc32.Checksum(data, crc32.MakeTable(crc32.Castagnoli)))
}

func TestBytesAreAsDocumented(t *testing.T) {
	padded := func(first byte, size int) []byte { return append([]byte{first}, make([]byte, size-1)...) }
	for i, kind := range kinds {
		want := slices.Concat([]byte("VLPR"), []byte{1, 0, byte(i + 1), 2}, padded(0xd1, 32), padded(0x7a, 16),
			padded(0x5e, 32), []byte{2, 0, 0, 0, 1, 2, 3, 4, 255, 255, 255, 255})
		size := wire.Size(2)
		if i < 2 {
			want, size = slices.Concat(want, padded(0x5f, 32), []byte{1, 0, 0, 0, 9, 0, 0, 0}), wire.Size(2, 1)
		}
		want = withChecksum(want)
		if got := encode(t, sample(kind)); !bytes.Equal(got, want) || len(got) != size {
			t.Errorf("%s: got %x, want %x, of %d bytes", kind, got, want, size)
		}
		var m wire.Message
		if err := m.Decode(want, kind); err != nil || !reflect.DeepEqual(m, sample(kind)) {
			t.Errorf("%s: decoded %+v, %v", kind, m, err)
		}
	}
}

func TestEveryTruncationAndFlippedBitIsRefused(t *testing.T) {
	for _, kind := range kinds {
		data, m := encode(t, sample(kind)), sample(wire.Reply)
		for size := range data {
			if err := m.Decode(data[:size], kind); err == nil || err.Error() != kind.String()+": it is truncated" {
				t.Errorf("%s cut to %d bytes: %v", kind, size, err)
			}
		}
		for bit := range 8 * len(data) {
			flipped := slices.Clone(data)
			flipped[bit/8] ^= 1 << (bit % 8)
			if m.Decode(flipped, kind) == nil {
				t.Errorf("%s with bit %d flipped was accepted", kind, bit)
			}
		}
		if !reflect.DeepEqual(m, sample(wire.Reply)) {
			t.Errorf("a failed Decode changed its receiver to %+v", m)
		}
	}
}

func TestErrorsNameTheCause(t *testing.T) {
	data := encode(t, sample(wire.Query))
	with := func(offset int, value byte) []byte {
		changed := slices.Clone(data)
		changed[offset] = value
		return changed
	}
	for want, input := range map[string][]byte{
		"not in VeLoPIR's format":           []byte("<html>"),
		"format version 2 is not supported": with(4, 2)[:6], // a later header may have another size
		"another kind of message (reply)":   with(6, 5),
		"message of kind 77":                with(6, 77),
		"parameter set number 0 is unknown": with(7, 0),
		"parameter set number 3 is unknown": with(7, 3),
		"checksum does not match":           with(93, 0),
		"2 bytes follow its end":            append(slices.Clone(data), "\r\n"...),
	} {
		if err := new(wire.Message).Decode(input, wire.Query); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := new(wire.Message).Encode(); err == nil {
		t.Error("an empty message was encoded")
	}
}

func TestALengthIsCheckedBeforeAllocating(t *testing.T) {
	data := encode(t, sample(wire.Query))
	binary.LittleEndian.PutUint32(data[88:], 1<<28)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	err := new(wire.Message).Decode(data, wire.Query)
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; err == nil || allocated > 1<<20 {
		t.Errorf("a claim of 1 GiB gave %v after allocating %d bytes", err, allocated)
	}
}

// FuzzDecode also tries each input with a good checksum, to get past that check.
func FuzzDecode(f *testing.F) {
	for _, kind := range kinds {
		data := encode(f, sample(kind))
		f.Add(data)
		f.Add(data[:len(data)-4])
	}
	f.Fuzz(func(t *testing.T, input []byte) {
		for _, data := range [][]byte{input, withChecksum(input)} {
			for _, kind := range kinds {
				var m wire.Message
				header, headerErr := wire.Header(data, kind)
				if m.Decode(data, kind) != nil {
					continue
				}
				if again := encode(t, m); !bytes.Equal(again, data) {
					t.Errorf("%x was accepted, but encodes as %x", data, again)
				}
				m.Parts = nil
				if headerErr != nil || !reflect.DeepEqual(header, m) {
					t.Errorf("Header gave %+v, %v; Decode gave %+v", header, headerErr, m)
				}
			}
		}
	})
}
