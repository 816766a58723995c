format: 1
name: comparison
title: HomCompLE, HomCompL and HomEQ by n_p
description: Figure 3a-c. The baseline is level none; level all adds the innermost parallelism.
run: circuit
repeats: 6
axes:
  op: [comp-le, comp-l, eq]
  l_I: [16, 32]
  batch: 1
cases:
  - {level: none}
  - {level: all, backend: [cpu, gpu], n_p: [2, 4, 8, 12, 16, 20, 24, 28, 32]}
profiles:
  smoke:
    repeats: 1
    axes: {l_I: 16}
outputs: [fig3, fig4]
