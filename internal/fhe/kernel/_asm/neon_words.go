package main

// The loops over words take a line of 16 at a time, in four vectors.
const lineBytes = 64

type line [4]vec

func (e *neon) takeLine() line { return line{e.take(), e.take(), e.take(), e.take()} }

// loadLine and storeLine leave the address at the next line.
func (e *neon) loadLine(dst line, from scalar) {
	e.emit("FLDPQ 32(R%d), (F%d, F%d)", from, dst[2], dst[3])
	e.emit("FLDPQ.P %d(R%d), (F%d, F%d)", lineBytes, from, dst[0], dst[1])
}

func (e *neon) storeLine(to scalar, x line) {
	e.emit("FSTPQ (F%d, F%d), 32(R%d)", x[2], x[3], to)
	e.emit("FSTPQ.P (F%d, F%d), %d(R%d)", x[0], x[1], lineBytes, to)
}

func (e *neon) linesIn(words scalar) scalar { return e.set("LSR $4, R%d", words) }

func (e *neon) fillWords(dst vec, word scalar) vec {
	e.emit("VDUP R%d, V%d.S4", word, dst)
	return dst
}

// differences returns a function that sets count words at dst to (sign·a − b + offset) XOR
// centre, with the parameters of those names. It leaves the addresses after the last word.
func (e *neon) differences() func(dst, a, b, sign, count scalar) {
	offset := e.fillWords(e.take(), e.word("offset"))
	centre := e.fillWords(e.take(), e.word("centre"))
	signs, x, y := e.take(), e.takeLine(), e.takeLine()
	combine := func(i int) {
		e.emit("VSUB V%d.S4, V%d.S4, V%[1]d.S4", y[i], offset)
		e.encode(mla, y[i], x[i], signs)
		e.emit("VEOR V%d.B16, V%d.B16, V%[2]d.B16", centre, y[i])
	}
	return func(dst, a, b, sign, count scalar) {
		e.fillWords(signs, sign)
		e.countDownOrSkip(e.linesIn(count), func() {
			e.loadLine(x, a)
			e.loadLine(y, b)
			for i := range y {
				combine(i)
			}
			e.storeLine(dst, y)
		})
		e.countDownOrSkip(e.set("AND $15, R%d", count), func() {
			e.emit("FMOVS.P 4(R%d), F%d", a, x[0])
			e.emit("FMOVS.P 4(R%d), F%d", b, y[0])
			combine(0)
			e.emit("FMOVS.P F%d, 4(R%d)", y[0], dst)
		})
	}
}

func (e *neon) diff() {
	e.differences()(e.base("dst"), e.base("a"), e.base("b"), e.set("MOVD $1"), e.length("dst"))
}

// rotateDiff writes two runs, as the portable kernel does: first the words that wrap
// around the end of poly and so change their sign, then the others.
func (e *neon) rotateDiff() {
	run := e.differences()
	dst, poly, n, shift := e.base("dst"), e.base("poly"), e.length("dst"), e.argument("shift")

	// X^N is −1, so a shift of N or more flips every sign.
	sign := e.set("MOVD $1")
	e.emit("TST R%d, R%d", n, shift)
	e.emit("CNEG NE, R%d, R%[1]d", sign)
	wrapping := e.set("AND R%d, R%d", e.set("SUB $1, R%d", n), shift)
	others := e.set("SUB R%d, R%d", wrapping, n)

	run(dst, e.set("ADD R%d<<2, R%d", others, poly), poly, e.set("NEG R%d", sign), wrapping)
	run(dst, e.base("poly"), poly, sign, others)
}

// subtractRows streams four rows at a time and prefetches the next four.
func (e *neon) subtractRows() {
	terms, rows := e.base("terms"), e.base("rows")
	sum, words := e.takeLine(), e.takeLine()
	e.repeatFor("quartets", func() {
		var row [8]scalar
		for i := range row {
			row[i] = e.set("MOVW %s", place{terms, 8 * i}.asm())
			e.emit("ADD R%d<<2, R%d, R%[1]d", row[i], rows)
		}
		var factors [4]vec
		for i := range factors {
			factors[i] = e.take()
			e.emit("FMOVS %s, F%d", place{terms, 8*i + 4}.asm(), factors[i])
			e.emit("VDUP V%d.S[0], V%[1]d.S4", factors[i])
		}
		from, to := e.base("dst"), e.base("dst")
		e.countDown(e.linesIn(e.length("dst")), func() {
			e.loadLine(sum, from)
			for i, factor := range factors {
				e.loadLine(words, row[i])
				for j := range sum {
					e.encode(mls, sum[j], words[j], factor)
				}
				e.emit("PRFM (R%d), PLDL1KEEP", row[4+i])
				e.advance(row[4+i], lineBytes)
			}
			e.storeLine(to, sum)
		})
		e.advance(terms, 32)
	})
}
