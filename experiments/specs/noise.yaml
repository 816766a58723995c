format: 1
name: noise
title: Measured against predicted noise
description: The noise of M ciphertexts, fresh and after a gate. Each sample has a key of its own.
run: noise
repeats: 6
axes:
  op: [fresh, and, mux]
  params: [paper, modern]
  M: 128
profiles:
  smoke:
    repeats: 1
    axes: {M: 64}
  quick:
    repeats: 2
outputs: [noise]
