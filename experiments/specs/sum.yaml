format: 1
name: sum
title: HomSum by M and n_p
description: Figures 5b and 6b. The paper has n_p 16 and 32 on its processor; the smaller values are for smaller machines.
run: circuit
repeats: 6
compare: [M]
axes:
  op: sum
  M: [16, 32, 48, 64]
  l_S: 16
  batch: 1
cases:
  - {level: none}
  - {level: outermost, n_p: [2, 4, 8, 16, 32]}
  - {level: outermost, backend: gpu, n_p: [16, 32, 48]}
profiles:
  smoke:
    repeats: 1
    axes: {M: [2, 4]}
  quick:
    repeats: 1
outputs: [fig5b, fig6b]
