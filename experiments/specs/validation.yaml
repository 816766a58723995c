format: 1
name: validation
title: IntV and CoV on one row by n_p
description: Figure 3d. Level outer+mid is the paper's "mid", and level all its "mid + inner".
run: circuit
repeats: 6
axes:
  op: validate
  mode: [intv, cov]
  l_I: 16
  batch: 1
  n_p: [1, 2, 3, 4, 5, 6, 7, 8, 32]
cases:
  - {level: none}
  - {level: outer+mid}
  - {level: all, backend: [cpu, gpu]}
profiles:
  smoke:
    repeats: 1
    axes: {n_p: [2, 4, 8, 32]}
  quick:
    axes: {n_p: [2, 3, 4, 5, 6, 7, 8, 32]}
outputs: [fig3, fig4]
