package tfhe

import (
	"crypto/aes"
	"crypto/cipher"
	cryptorand "crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"testing"
	"unsafe"
)

// Random is the secret source of keys, noise and seeds: ChaCha8, the
// cryptographically strong generator of math/rand/v2. It is not safe to share.
type Random struct {
	stream *rand.ChaCha8
	draw   *rand.Rand
}

// NewRandom returns a generator seeded by crypto/rand.
func NewRandom() *Random {
	var seed [32]byte
	_, _ = cryptorand.Read(seed[:]) // documented never to fail
	return newRandom(seed)
}

// NewTestRandom returns a repeatable generator. It panics outside a test binary.
func NewTestRandom(label string) *Random {
	if !testing.Testing() {
		panic("tfhe: only tests can fix the seed")
	}
	return newRandom(sha256.Sum256([]byte(label)))
}

func newRandom(seed [32]byte) *Random {
	stream := rand.NewChaCha8(seed)
	return &Random{stream, rand.New(stream)}
}

func (r *Random) noise(sigma float64) uint32 {
	return uint32(int64(math.RoundToEven(r.draw.NormFloat64() * sigma * 0x1p32)))
}

func (r *Random) bits(n int) []uint32 {
	bits := make([]uint32, n)
	for i := range bits {
		bits[i] = uint32(r.stream.Uint64() & 1)
	}
	return bits
}

func (r *Random) seed() (s Seed) {
	_, _ = r.stream.Read(s[:]) // documented never to fail
	return s
}

// Seed is public, and stands for the masks of a list of ciphertexts.
type Seed [32]byte

// masks expands a Seed. It is safe to share.
type masks struct{ block cipher.Block }

func (s *Seed) masks() masks {
	block, err := aes.NewCipher(s[:])
	if err != nil {
		panic(err) // 32 bytes are always a valid key
	}
	return masks{block}
}

// fill writes mask number index: AES-256 in counter mode from the big-endian
// counter index·2^64, read as little-endian words.
func (m masks) fill(mask []uint32, index int) {
	var counter [aes.BlockSize]byte
	binary.BigEndian.PutUint64(counter[:], uint64(index))
	raw := unsafe.Slice((*byte)(unsafe.Pointer(&mask[0])), 4*len(mask))
	clear(raw)
	cipher.NewCTR(m.block, counter[:]).XORKeyStream(raw, raw)
	if binary.NativeEndian.Uint16([]byte{1, 0}) != 1 {
		for i := range mask {
			mask[i] = binary.LittleEndian.Uint32(raw[4*i:])
		}
	}
}
