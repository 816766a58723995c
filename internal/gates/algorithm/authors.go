package algorithm

import (
	"slices"

	"example.org/velopir/internal/gates/circuit"
)

// authors has the paper's gates under the schedule of the authors' program,
// github.com/PrivStatBool/VeLoPIR at d30d073, when its OpenMP regions run on the
// host. Each method names the functions there that it follows.
type authors struct{ threads int }

// maskThreads is what the authors' timing programs give HomBitwiseANDGPU in each row.
const maskThreads = 4

// rows follows HomLocPIRbb1OPT and its siblings, which give each thread a fixed
// share of the rows.
func (a authors) rows(b *circuit.Builder, count int, row func(i int)) {
	b.Shares(circuit.Outermost, a.threads, count, row)
}

// validate follows BB1OPT, BB2OPT and their GPU forms. Their comparisons are OpenMP
// sections, which get one thread when nested in the loop over rows. The loops inside
// a comparison are target regions, which start threads of their own.
func (authors) validate(b *circuit.Builder, mode Mode, query, location []Word) (valid circuit.Wire) {
	b.InOrder(circuit.Mid, func() { valid = mode.Validate(b, query, location) })
	return valid
}

// mask follows HomBitwiseANDGPU.
func (authors) mask(b *circuit.Builder, valid circuit.Wire, value Word) Word {
	masked := make(Word, len(value))
	b.Shares(circuit.Mid, maskThreads, len(value), func(i int) { masked[i] = b.AND(valid, value[i]) })
	return masked
}

// sum follows HomSumOPT and HomSumGPU. The pairs of a round run side by side, and the
// bits of a pair in order.
func (a authors) sum(b *circuit.Builder, values []Word) Word {
	if !b.IsParallel(circuit.Outermost) {
		return HomSum(b, values)
	}
	sums := slices.Clone(values)
	for k := 1; k < len(sums); k *= 2 {
		b.Shares(circuit.Outermost, a.threads, pairs(len(sums), k), func(pair int) {
			i := 2 * k * pair
			b.InOrder(circuit.Outermost, func() { sums[i] = xorWords(b, sums[i], sums[i+k]) })
		})
	}
	return sums[0]
}
