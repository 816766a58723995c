format: 1
name: scaling
title: Whole queries by M and by l_S
description: The published circuit on synthetic tables, for the cost of a row and of a bit of its value.
run: query
repeats: 6
compare: [M, l_S]
axes:
  dataset: synthetic
  overlap: xor
  l_I: 16
  l_S: 16
cases:
  - {mode: [intv, cov, idm], M: [2, 4, 8, 16]}
  - {mode: idm, M: 4, l_S: [16, 32, 64, 128]}
profiles:
  smoke:
    repeats: 1
    axes: {l_I: 4, l_S: 8}
    cases:
      - {mode: idm, M: [2, 4, 8]}
      - {mode: idm, M: 4, l_S: [8, 16, 24]}
  quick:
    repeats: 1
    cases:
      - {mode: [intv, cov, idm], M: [2, 4, 8]}
      - {mode: idm, M: 4, l_S: [16, 32, 64, 128]}
outputs: [scaling]
