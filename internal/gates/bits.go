package gates

func appendBits(bits []bool, number int64, width int) []bool {
	for i := range width {
		bits = append(bits, number>>i&1 == 1)
	}
	return bits
}

func appendValueBits(bits []bool, bytes []byte, width int) []bool {
	for i := range width {
		bits = append(bits, i/8 < len(bytes) && bytes[i/8]>>(i%8)&1 == 1)
	}
	return bits
}

func packBits(bits []bool) []byte {
	bytes := make([]byte, (len(bits)+7)/8)
	for i, bit := range bits {
		if bit {
			bytes[i/8] |= 1 << (i % 8)
		}
	}
	return bytes
}
