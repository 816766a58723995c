format: 1
name: protocol-cost
title: Time, bytes and memory of each phase
description: What surrounds the server's evaluation, from key generation to decryption. Each sample has keys of its own.
run: protocol
repeats: 6
compare: [params]
axes:
  params: [paper, modern]
cases:
  - {dataset: covid-kor, mode: [intv, idm]}
  - {dataset: gdacs, mode: cov}
profiles:
  smoke:
    repeats: 1
    cases:
      - {dataset: covid-kor, mode: idm, M: 2}
  quick:
    repeats: 1
outputs: [protocol-cost]
