package retrieve

import (
	"crypto/subtle"

	"example.org/velopir/internal/fhe/tfhe"
)

// byteShift puts a byte at the top of a word.
const byteShift = 24

// Encrypt makes the query for a tile: the column's bits from the least significant,
// then the rows. It does the same work for every tile.
func (l Layout) Encrypt(key *tfhe.SecretKey, tile int, random *tfhe.Random) tfhe.Seeded {
	bits, rows := make([]uint32, l.ColumnBits), make([]uint32, l.Rows)
	for i := range bits {
		bits[i] = uint32(tile / l.Rows >> i & 1)
	}
	for i := range rows {
		rows[i] = uint32(subtle.ConstantTimeEq(int32(i), int32(tile%l.Rows))) << byteShift
	}
	return key.AppendTRLWE(key.EncryptTRGSW(bits, random), rows, random)
}

// Decrypt returns the tile in a reply, padded with zeros to the longest tile's blocks.
func Decrypt(key *tfhe.SecretKey, reply []uint32) []byte {
	phases := key.RingPhases(widen(reply))
	tile := make([]byte, len(phases))
	for i, phase := range phases {
		tile[i] = byte((phase + 1<<(byteShift-1)) >> byteShift)
	}
	return tile
}

// appendRounded keeps the top half of each word, and joins two halves in a word, the
// earlier one low.
func appendRounded(reply, ciphertext []uint32) []uint32 {
	const half = 1 << (31 - replyBits)
	for i := 0; i < len(ciphertext); i += 2 {
		reply = append(reply, (ciphertext[i]+half)>>replyBits|(ciphertext[i+1]+half)>>replyBits<<replyBits)
	}
	return reply
}

// widen undoes the joining.
func widen(reply []uint32) []uint32 {
	words := make([]uint32, 0, 2*len(reply))
	for _, pair := range reply {
		words = append(words, pair<<replyBits, pair>>replyBits<<replyBits)
	}
	return words
}
