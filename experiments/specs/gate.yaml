format: 1
name: gate
title: Time per bootstrap
description: Independent gates, on one worker and on many at once. The model of larger machines takes its costs and its contention from here.
run: circuit
repeats: 10
compare: [op, params, M]
axes:
  op: [and, mux]
  params: [paper, modern]
  n_p: 1
  batch: [1, 2, 4, 8, 16, 32]
cases:
  - {kernel: [auto, avx512, avx2]}
  # How workers slow each other. Each gets the same number of gates: 96 divides by the
  # first list, and without M a worker gets 16 or one batch.
  - &lone {op: and, params: paper, batch: 1, M: 96, n_p: [1, 2, 3, 4, 6, 8, 12, 16, 24, 32]}
  - &others {op: and, params: paper, batch: 1, n_p: [5, 7, 20, 28, auto]}
  - &batched {op: and, params: paper, batch: 32, n_p: [2, 4, 8, 16, 24, 32, auto]}
  - {kernel: portable, batch: 1, repeats: 6}
  - {backend: lattigo, batch: 1, repeats: 6}
  - {backend: gpu, batch: [1, 8, 32, 256, 2048]}
profiles:
  smoke:
    repeats: 2
    cases:
      - {params: paper}
      - {op: and, params: paper, batch: [1, 32], n_p: [2, auto]}
      - {op: and, params: modern, batch: [1, 16]}
      - {op: and, params: paper, kernel: [avx2, portable], batch: 1}
      - {op: and, params: paper, backend: [lattigo, gpu], batch: 1}
  quick:
    repeats: 6
    cases:
      - {kernel: auto}
      - *lone
      - *others
      - *batched
      - {op: and, kernel: [avx512, avx2], batch: [1, 4, 16, 32]}
      - {op: and, kernel: portable, batch: 1}
      - {op: and, backend: lattigo, batch: 1}
      - {backend: gpu, batch: [1, 8, 32, 256, 2048]}
outputs: [gate]
