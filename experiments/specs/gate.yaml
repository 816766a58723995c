format: 1
name: gate
title: Time per bootstrap
description: Batches of independent gates on one worker. The model of larger machines takes its costs from here.
run: circuit
repeats: 10
compare: [op, params]
axes:
  op: [and, mux]
  params: [paper, modern]
  n_p: 1
  batch: [1, 2, 4, 8, 16, 32]
cases:
  - {kernel: [auto, avx512, avx2]}
  - {kernel: portable, batch: 1, repeats: 6}
  - {backend: lattigo, batch: 1, repeats: 6}
  - {backend: gpu, batch: [1, 8, 32, 256, 2048]}
profiles:
  smoke:
    repeats: 2
    cases:
      - {params: paper}
      - {op: and, params: modern, batch: [1, 16]}
      - {op: and, params: paper, kernel: [avx2, portable], batch: 1}
      - {op: and, params: paper, backend: [lattigo, gpu], batch: 1}
  quick:
    repeats: 6
    cases:
      - {kernel: auto}
      - {op: and, kernel: [avx512, avx2], batch: [1, 4, 16, 32]}
      - {op: and, kernel: portable, batch: 1}
      - {op: and, backend: lattigo, batch: 1}
      - {backend: gpu, batch: [1, 8, 32, 256, 2048]}
outputs: [gate]
