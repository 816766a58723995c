package kernel

// RowAlignment is the multiple of words that SubtractRows needs rows padded to.
const RowAlignment = 16

// Term is the word offset of a row and the factor to multiply it by.
type Term = [2]int32

// TermPadding is the spare capacity that SubtractRows needs after its terms.
const TermPadding = 7

// SubtractRows subtracts from dst each term's multiple of its row. The rows are
// as long as dst, and the caller vouches that they lie within rows.
func (k *Kernel) SubtractRows(dst, rows []uint32, terms []Term) {
	if len(terms) == 0 {
		return
	}
	padded := terms[:len(terms)+TermPadding]
	for i := len(terms); i < len(padded); i++ {
		padded[i] = Term{terms[0][0], 0}
	}
	k.subtractRows(dst, rows, padded, (len(terms)+3)/4)
}
