format: 1
name: bitwise-and
title: HomBitwiseAND by l_S and n_p
description: Figures 5a and 6a. The paper has n_p 16 and 32 on its processor; the smaller values are for smaller machines.
run: circuit
repeats: 6
compare: [l_S]
axes:
  op: bitwise-and
  l_S: [16, 32, 48, 64]
  batch: 1
cases:
  - {level: none}
  - {level: outer+mid, n_p: [2, 4, 8, 16, 32]}
  - {level: outer+mid, backend: gpu, n_p: [8, 16, 32, 48]}
profiles:
  smoke:
    repeats: 1
outputs: [fig5a, fig6a]
