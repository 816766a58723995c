// Package wire is the binary envelope of keys, queries and replies, as
// docs/wire-format.md describes it.
package wire

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"

	"example.org/velopir/internal/fhe/tfhe"
)

// Version is the format that this release writes.
const Version = 1

// Kind says what a message is.
type Kind uint8

// The kinds, with their numbers on the wire.
const (
	SecretKey Kind = iota + 1
	EvaluationKey
	PublicKey
	Query
	Reply
)

func (k Kind) String() string {
	if k < SecretKey || k > Reply {
		return fmt.Sprintf("message of kind %d", uint8(k))
	}
	return [...]string{"secret key", "evaluation key", "public key", "query", "reply"}[k-SecretKey]
}

func (k Kind) parts() int {
	if k == SecretKey || k == EvaluationKey {
		return 2
	}
	return 1
}

// Digest names a version of a table.
type Digest [32]byte

// Tag ties a message to a key or a query.
type Tag [16]byte

// Message is the content of an envelope.
type Message struct {
	Kind   Kind
	Params string
	Table  Digest
	Tag    Tag
	Parts  []tfhe.Seeded
}

const (
	magic        = "VLPR"
	headerSize   = len(magic) + 4 + len(Digest{}) + len(Tag{})
	partHeadSize = len(tfhe.Seed{}) + 4
	checksumSize = 4
)

var (
	paramSets  = []string{1: tfhe.PaperName, 2: tfhe.ModernName}
	castagnoli = crc32.MakeTable(crc32.Castagnoli)
	order      = binary.LittleEndian
)

// Size returns the bytes of a message whose parts have the given numbers of words.
func Size(words ...int) int {
	size := headerSize + checksumSize
	for _, count := range words {
		size += partHeadSize + 4*count
	}
	return size
}

// Encode returns the message's bytes.
func (m *Message) Encode() ([]byte, error) {
	params := slices.Index(paramSets, m.Params)
	if params < 1 || len(m.Parts) != m.Kind.parts() {
		return nil, errors.New("the message is empty")
	}
	words := make([]int, len(m.Parts))
	for i, part := range m.Parts {
		words[i] = len(part.Bodies)
	}
	data := order.AppendUint16(append(make([]byte, 0, Size(words...)), magic...), Version)
	data = append(append(append(data, byte(m.Kind), byte(params)), m.Table[:]...), m.Tag[:]...)
	for _, part := range m.Parts {
		data = order.AppendUint32(append(data, part.Seed[:]...), uint32(len(part.Bodies)))
		for _, word := range part.Bodies {
			data = order.AppendUint32(data, word)
		}
	}
	return order.AppendUint32(data, crc32.Checksum(data, castagnoli)), nil
}

// Decode reads a message of the given kind, and leaves m alone if it cannot. It
// allocates no more than data's length.
func (m *Message) Decode(data []byte, kind Kind) error {
	decoded, err := decode(data, kind)
	if err != nil {
		return fmt.Errorf("%s: %w", kind, err)
	}
	*m = decoded
	return nil
}

// Header reads a message's fixed fields, without its parts or its checksum.
func Header(data []byte, kind Kind) (Message, error) {
	m, err := decodeHeader(data, kind)
	if err != nil {
		return m, fmt.Errorf("%s: %w", kind, err)
	}
	return m, nil
}

var errTruncated = errors.New("it is truncated")

func decode(data []byte, kind Kind) (m Message, err error) {
	m, err = decodeHeader(data, kind)
	if err != nil {
		return m, err
	}
	rest := data[headerSize:]
	for range kind.parts() {
		if len(rest) < partHeadSize {
			return m, errTruncated
		}
		seed, count := tfhe.Seed(rest), order.Uint32(rest[len(tfhe.Seed{}):])
		rest = rest[partHeadSize:]
		if uint64(len(rest)/4) < uint64(count) {
			return m, errTruncated
		}
		words := make([]uint32, count)
		for i := range words {
			words[i] = order.Uint32(rest[4*i:])
		}
		m.Parts, rest = append(m.Parts, tfhe.Seeded{Seed: seed, Bodies: words}), rest[4*len(words):]
	}
	switch {
	case len(rest) < checksumSize:
		return m, errTruncated
	case len(rest) > checksumSize:
		return m, fmt.Errorf("%d bytes follow its end", len(rest)-checksumSize)
	case order.Uint32(rest) != crc32.Checksum(data[:len(data)-checksumSize], castagnoli):
		return m, errors.New("it is corrupt: the checksum does not match")
	}
	return m, nil
}

func decodeHeader(data []byte, kind Kind) (m Message, err error) {
	if known := min(len(data), len(magic)); string(data[:known]) != magic[:known] {
		return m, errors.New("it is not in VeLoPIR's format")
	}
	if len(data) >= len(magic)+2 && order.Uint16(data[4:]) != Version {
		return m, fmt.Errorf("format version %d is not supported; this release reads version %d", order.Uint16(data[4:]), Version)
	}
	if len(data) < headerSize {
		return m, errTruncated
	}
	if Kind(data[6]) != kind {
		return m, fmt.Errorf("it is another kind of message (%s)", Kind(data[6]))
	}
	if data[7] == 0 || int(data[7]) >= len(paramSets) {
		return m, fmt.Errorf("parameter set number %d is unknown", data[7])
	}
	return Message{Kind: kind, Params: paramSets[data[7]], Table: Digest(data[8:]), Tag: Tag(data[8+len(Digest{}):])}, nil
}
