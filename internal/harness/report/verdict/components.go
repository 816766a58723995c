package verdict

import (
	"cmp"
	"fmt"
	"slices"

	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

// Why the model is not asked about some claims.
const (
	noGPUInModel = "the model has no GPU to compare"
	setsTheModel = "the model takes its constant from this figure, and so is no evidence for it"
)

func about(where, text string, stated float64, find func(lab) evidence) claim {
	return claim{where: where, text: text, stated: stated, format: typeset.Ratio, tolerance: timingTolerance, find: find}
}

// exceeds is the claim that a ratio is at least 1.
func exceeds(where, text string, find func(lab) evidence) claim {
	return claim{where: where, text: text, stated: 1, format: typeset.Ratio, atLeast: true, implied: true, find: find}
}

// componentClaims are those of Section 9.2.
func componentClaims() (claims []claim) {
	for _, stated := range paper.Speedups {
		claims = append(claims, statedSpeedup(stated))
	}
	plateau := func(figure string, c paper.Component, from, to int) claim {
		return implied(about("§9.2, Figure "+figure, fmt.Sprintf("%v gains little past n_p = %d (speed-up at %d over that at %d)", c, from, to, from), 1,
			func(l lab) evidence { return l.cpu(c, to).over(l.cpu(c, from)) }))
	}
	alike := func(figure string, c paper.Component, workers int) claim {
		return implied(about("§9.2, Figure "+figure, fmt.Sprintf("%v is about as fast on the GPU as on the CPU at n_p = %d", c, workers), 1,
			func(l lab) evidence { return l.gpu(c, workers).over(l.cpu(c, workers)).unmodelled(noGPUInModel) }))
	}
	eq := paper.Comparison(spec.OpEQ, 32)
	claims = append(claims,
		plateau("3a", paper.Comparison(spec.OpCompLE, 32), 8, 32),
		plateau("3b", paper.Comparison(spec.OpCompL, 32), 8, 32),
		plateau("3c", eq, 8, 32),
		plateau("3d", paper.Validation(velopir.IntV, velopir.LevelOuterMid), 4, 8),
		plateau("3d", paper.Validation(velopir.CoV, velopir.LevelOuterMid), 2, 8),
		plateau("6a", paper.BitwiseAND(16), 16, 32),
		implied(about("§9.2, Figure 6a", "HomBitwiseAND of 64 bits scales linearly below n_p = l_S (speed-up at 16 over that at 8)", 2,
			func(l lab) evidence { return l.cpu(paper.BitwiseAND(64), 16).over(l.cpu(paper.BitwiseAND(64), 8)) })),
		implied(about("§9.2, Figure 6b", "HomSum's speed-up at n_p = 32 stays level (M = 64 over M = 16)", 1,
			func(l lab) evidence { return l.cpu(paper.Sum(64), 32).over(l.cpu(paper.Sum(16), 32)) })),
		alike("3a", paper.Comparison(spec.OpCompLE, 32), 8),
		alike("6a", paper.BitwiseAND(16), 16),
		alike("6b", paper.Sum(64), 32),
		exceeds("§9.2, Figure 3c", "HomEQ 32-bit is faster on the GPU than on the CPU at n_p = 8",
			func(l lab) evidence { return l.gpu(eq, 8).over(l.cpu(eq, 8)).unmodelled(noGPUInModel) }),
		exceeds("§9.2, Figure 6a", "HomBitwiseAND's speed-up on the GPU is higher at l_S = 32 than at 64",
			func(l lab) evidence {
				return l.gpu(paper.BitwiseAND(32), 0).over(l.gpu(paper.BitwiseAND(64), 0)).unmodelled(setsTheModel)
			}),
	)
	slices.SortStableFunc(claims, func(a, b claim) int { return cmp.Compare(a.where, b.where) })
	return claims
}

func statedSpeedup(s paper.Speedup) claim {
	platform, units := "CPU", fmt.Sprintf("n_p = %d", s.NP)
	if s.GPU {
		platform = "GPU"
	}
	if s.NP == 0 {
		units = "best n_p"
	}
	return about("§9.2, Figure "+s.Figure, fmt.Sprintf("Speed-up of %v, %s, %s", s.Component, platform, units), s.Value, func(l lab) evidence {
		switch {
		case s.Value == paper.BestSpeedup:
			return l.gpu(s.Component, s.NP).unmodelled(setsTheModel)
		case s.GPU:
			return l.gpu(s.Component, s.NP)
		case s.Op == spec.OpSum: // the best over the paper's M
			return most(l.cpu(paper.Sum(16), s.NP), l.cpu(paper.Sum(32), s.NP), l.cpu(paper.Sum(48), s.NP), l.cpu(paper.Sum(64), s.NP))
		}
		return l.cpu(s.Component, s.NP)
	})
}
