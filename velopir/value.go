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

// Swelling finds a row, from 1, whose value is so much longer than the others that it
// sets the size of the table's replies.
func (t *Table) Swelling(public Public) (row int, swells bool) {
	const (
		harmless = 2 << 10 // the bytes that a reply has room for in any case
		outsized = 10      // times the mean of the other values
		// A reply is 8 to 16 times the bytes that it carries, and has some to spare.
		expansion = 32
	)
	longest, total := 0, 0
	for i := range t.Rows {
		size := len(t.Rows[i].Value)
		total += size
		if size > longest {
			row, longest = i+1, size
		}
	}
	if longest <= harmless || len(t.Rows) < 2 || longest < outsized*(total-longest)/(len(t.Rows)-1) {
		return 0, false
	}
	sizes, err := public.Sizes()
	return row, err == nil && (public.Engine.Bootstraps() || expansion*longest >= sizes.Reply)
}
