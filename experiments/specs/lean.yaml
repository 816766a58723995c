format: 1
name: lean
title: The lean circuit beside the published one (an extension)
description: The paper's keys, messages and tables with fewer bootstraps. It enters none of the paper's tables or verdicts.
run: query
repeats: 6
axes:
  overlap: xor
  circuit: [paper, lean]
cases:
  - {dataset: covid-kor, mode: [intv, idm]}
  - {dataset: covid-usa, mode: [intv, idm], repeats: 1}
  - {dataset: gdacs, mode: cov}
  - {dataset: weather-usa, mode: idm, repeats: 1}
profiles:
  smoke:
    repeats: 1
    cases:
      - {dataset: covid-usa, mode: intv, M: 1}
  quick:
    repeats: 1
    cases:
      - {dataset: covid-usa, mode: intv}
outputs: [lean]
