package engine

import (
	"math/big"
	"slices"
	"strings"
)

// Encode returns the bytes of a valid value, the least significant first.
func (e Encoding) Encode(value string) []byte {
	if e == Text {
		return []byte(value)
	}
	number, _ := new(big.Int).SetString(value, 10)
	bytes := number.Bytes()
	slices.Reverse(bytes)
	return bytes
}

// Decode undoes Encode and any padding with zeros.
func (e Encoding) Decode(bytes []byte) string {
	if e == Text {
		return strings.TrimRight(string(bytes), "\x00")
	}
	bytes = slices.Clone(bytes)
	slices.Reverse(bytes)
	return new(big.Int).SetBytes(bytes).String()
}

// XOR returns the bitwise sum of encoded values, as a value.
func (e Encoding) XOR(encoded [][]byte) string {
	var sum []byte
	for _, value := range encoded {
		sum = append(sum, make([]byte, max(0, len(value)-len(sum)))...)
		for i, b := range value {
			sum[i] ^= b
		}
	}
	return e.Decode(sum)
}
