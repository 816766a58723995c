package levelled

import (
	"example.org/velopir/internal/direct/diagram"
	"example.org/velopir/internal/fhe/kernel"
	"example.org/velopir/internal/fhe/tfhe"
)

// evaluation is the memory of one query. It is reused without clearing, because a query
// writes every part of it before reading that part.
type evaluation struct {
	table   *Table
	spectra []float64
	slots   []uint32
	crew    crew
}

func newEvaluation(t *Table) *evaluation {
	return &evaluation{
		table:   t,
		spectra: kernel.Aligned[float64](t.queryBits * t.params.TRGSWLen()),
		slots:   kernel.Aligned[uint32](t.program.Slots * t.params.TRLWELen()),
		crew:    crew{multiplier: t.multiplier},
	}
}

func (e *evaluation) spectrum(bit int) []float64 {
	size := e.table.params.TRGSWLen()
	return e.spectra[bit*size:][:size]
}

func (e *evaluation) slot(r diagram.Ref) []uint32 {
	size := e.table.params.TRLWELen()
	return e.slots[int(r)*size:][:size]
}

func (e *evaluation) transform(w *worker, query tfhe.Seeded, bit int) {
	e.table.params.ExpandTRGSW(w.trgsw, query, bit)
	w.Transform(e.spectrum(bit), w.trgsw)
}

func (e *evaluation) step(w *worker, s diagram.Step) {
	zero, one := e.operand(&w.plain[0], s.Zero), e.operand(&w.plain[1], s.One)
	if s.Zero.IsLeaf() && s.One.IsLeaf() {
		w.SelectPlain(e.slot(s.Out), zero, one, e.spectrum(int(s.Bit)))
	} else {
		w.Select(e.slot(s.Out), zero, one, e.spectrum(int(s.Bit)))
	}
	w.stats.CMuxes++
}

func (e *evaluation) operand(scratch *plaintext, r diagram.Ref) []uint32 {
	if r.IsLeaf() {
		return scratch.set(e.table.leaves[^r])
	}
	return e.slot(r)
}

func (e *evaluation) reply() []uint32 {
	words := make([]uint32, 0, e.table.ReplyBlocks()*e.table.params.TRLWELen())
	for _, root := range e.table.program.Roots {
		words = append(words, e.operand(&e.crew.workers[0].plain[0], root)...)
	}
	return words
}

// plaintext is a ciphertext without mask or noise, which holds one leaf at a time.
type plaintext struct {
	words []uint32
	body  []uint32 // the part of words that is in use
}

func newPlaintext(s kernel.Shape) plaintext {
	words := kernel.Aligned[uint32](s.TRLWELen())
	return plaintext{words, words[s.K*s.N:]}
}

func (p *plaintext) set(tops string) []uint32 {
	clear(p.body[min(len(tops), len(p.body)):])
	body := p.body[:len(tops)]
	for i := range body {
		body[i] = uint32(tops[i]) << 24
	}
	p.body = body
	return p.words
}
