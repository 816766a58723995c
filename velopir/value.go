package velopir

import (
	"fmt"
	"math/big"
)

// MaxValueBytes is the longest value that a table can hold.
const MaxValueBytes = 1 << 16

// width returns the bits that a value needs.
func (e Encoding) width(value string) (int, error) {
	if len(value) > MaxValueBytes {
		return 0, fmt.Errorf("the value has %d bytes; the limit is %d", len(value), MaxValueBytes)
	}
	if e == Text {
		return 8 * len(value), nil
	}
	number, ok := new(big.Int).SetString(value, 10)
	if !ok || number.Sign() < 0 || number.String() != value {
		return 0, fmt.Errorf("value %.60q is not a whole number without sign or leading zeros", value)
	}
	return number.BitLen(), nil
}

// checkValues returns l_S.
func (t *Table) checkValues() (int, error) {
	if t.ValueBits < 0 || t.ValueBits > 8*MaxValueBytes || t.Encoding == Text && t.ValueBits%8 != 0 {
		return 0, fmt.Errorf("l_S = %d must be from 1 to %d, and a multiple of 8 for text", t.ValueBits, 8*MaxValueBytes)
	}
	widest := 1
	if t.Encoding == Text {
		widest = 8
	}
	for i, row := range t.Rows {
		width, err := t.Encoding.width(row.Value)
		if err == nil && t.ValueBits > 0 && width > t.ValueBits {
			err = fmt.Errorf("value %.60q needs %d bits, but l_S is %d", row.Value, width, t.ValueBits)
		}
		if err != nil {
			return 0, t.rowError(i, err)
		}
		widest = max(widest, width)
	}
	if t.ValueBits > 0 {
		return t.ValueBits, nil
	}
	return widest, nil
}
