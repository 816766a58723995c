format: 1
name: direct
title: The direct engine beside the paper's (an extension)
description: Both engines on the four datasets, and on synthetic identifiers with 16-byte values by powers of ten.
run: query
repeats: 6
compare: [M]
network: {up: 10 Mbit/s, down: 50 Mbit/s, round_trip: 40 ms}
axes:
  engine: direct
cases:
  - {dataset: [covid-kor, covid-usa], mode: [intv, idm]}
  - {dataset: gdacs, mode: cov}
  - {dataset: weather-usa, mode: idm}
  - {dataset: synthetic, mode: idm, l_S: 128, M: [1, 10, 100, 1000, 10000, 100000, 1000000]}
  - {engine: gates, repeats: 1, dataset: [covid-kor, covid-usa], mode: [intv, idm]}
  - {engine: gates, repeats: 1, dataset: gdacs, mode: cov}
  - {engine: gates, repeats: 1, dataset: weather-usa, mode: idm}
  - {engine: gates, repeats: 1, dataset: synthetic, mode: idm, l_S: 128, M: [1, 10]}
profiles:
  smoke:
    repeats: 1
    cases:
      - {dataset: [covid-kor, covid-usa], mode: [intv, idm]}
      - {dataset: gdacs, mode: cov}
      - {dataset: weather-usa, mode: idm}
      - {dataset: synthetic, mode: idm, l_S: 128, M: [1, 10, 100, 1000]}
      - {engine: gates, dataset: covid-kor, mode: idm}
      - {engine: gates, dataset: synthetic, mode: idm, l_S: 128, M: 1}
  quick:
    cases:
      - {dataset: [covid-kor, covid-usa], mode: [intv, idm]}
      - {dataset: gdacs, mode: cov}
      - {dataset: weather-usa, mode: idm, M: [16, auto]}
      - {dataset: synthetic, mode: idm, l_S: 128, M: [1, 10, 100, 1000, 10000, 100000]}
      - {engine: gates, repeats: 1, dataset: covid-kor, mode: [intv, idm]}
      - {engine: gates, repeats: 1, dataset: gdacs, mode: cov}
      - {engine: gates, repeats: 1, dataset: weather-usa, mode: idm, M: 16}
      - {engine: gates, repeats: 1, dataset: synthetic, mode: idm, l_S: 128, M: [1, 10]}
outputs: [direct]
