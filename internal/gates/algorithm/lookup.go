package algorithm

import "example.org/velopir/internal/gates/circuit"

// Selection says what becomes of the validation bits.
type Selection int

// The outputs of each are the value's bits and then its Flags.
const (
	// BareXOR is the paper's: the XOR of all matching rows, and no flag.
	BareXOR Selection = iota
	// FirstMatch keeps the first matching row; its flag says that there is one.
	FirstMatch
	// ReportMatches is BareXOR with every row's validation bit as a flag.
	ReportMatches
)

// Flags is the number of outputs after the value's.
func (s Selection) Flags(rows int) int { return [...]int{0, 1, rows}[s] }

// Lookup is the shape of a whole query.
type Lookup struct {
	Mode         Mode
	Rows         int // M
	LocationBits int // l_I
	ValueBits    int // l_S
	Selection    Selection
	Variant      Variant
}

// Circuit is Algorithm 3. Its inputs are the query's words, then for each row
// the location's words and the value.
func (l Lookup) Circuit(level circuit.Tag) *circuit.Circuit {
	b := circuit.NewBuilder(level)
	query := InputWords(b, l.Mode.QueryWords, l.LocationBits)
	locations, values := make([][]Word, l.Rows), make([]Word, l.Rows)
	for i := range l.Rows {
		locations[i], values[i] = InputWords(b, l.Mode.RowWords, l.LocationBits), b.Input(l.ValueBits)
	}

	steps, valid := l.Variant.steps(), make(Word, l.Rows)
	validate := func(i int) { valid[i] = steps.validate(b, l.Mode, query, locations[i]) }
	zeroOut := func(i int) { values[i] = steps.mask(b, valid[i], values[i]) }
	if l.Selection != FirstMatch {
		steps.rows(b, l.Rows, func(i int) { validate(i); zeroOut(i) })
		return b.Build(append(steps.sum(b, values), valid[:l.Selection.Flags(l.Rows)]...)...)
	}
	steps.rows(b, l.Rows, validate)
	valid, found := keepFirst(b, valid)
	steps.rows(b, l.Rows, zeroOut)
	return b.Build(append(steps.sum(b, values), found)...)
}

// InputWords adds count inputs of the given width.
func InputWords(b *circuit.Builder, count, bits int) []Word {
	words := make([]Word, count)
	for i := range words {
		words[i] = b.Input(bits)
	}
	return words
}
