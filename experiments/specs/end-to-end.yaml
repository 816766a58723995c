format: 1
name: end-to-end
title: Whole queries on the paper's datasets
description: Table 4 and Figures 7 and 8, with the published circuit. Each query lies in exactly one row.
run: query
compare: [mode]
axes:
  overlap: xor
  level: [none, outermost, outer+mid, all]
  backend: [cpu, gpu]
cases:
  - {dataset: covid-kor, mode: [intv, idm], repeats: 6}
  - {dataset: covid-usa, mode: [intv, idm], repeats: 6}
  - {dataset: gdacs, mode: cov, repeats: 6}
  - {dataset: weather-usa, mode: idm, repeats: 1}
  # Like for like with level none: no batches, so that all of a speed-up is the cores'.
  - {dataset: covid-kor, mode: [intv, idm], backend: cpu, batch: 1, repeats: 6}
  - {dataset: covid-usa, mode: [intv, idm], backend: cpu, batch: 1, repeats: 1}
  - {dataset: gdacs, mode: cov, backend: cpu, batch: 1, repeats: 6}
  # As the paper ran: its authors' schedule on 32 threads. A smaller machine models these.
  # Their baseline is the one above, since level none is gate for gate the same.
  - {dataset: [covid-kor, covid-usa], mode: [intv, idm], circuit: authors, level: [outermost, outer+mid, all], backend: cpu, n_p: 32, batch: 1, repeats: 6}
  - {dataset: gdacs, mode: cov, circuit: authors, level: [outermost, outer+mid, all], backend: cpu, n_p: 32, batch: 1, repeats: 6}
  - {dataset: weather-usa, mode: idm, circuit: authors, level: [outermost, outer+mid, all], backend: cpu, n_p: 32, batch: 1, repeats: 1}
profiles:
  smoke:
    cases:
      - {dataset: covid-kor, mode: intv, M: 1}
      - {dataset: covid-kor, mode: idm, M: 2}
      - {dataset: covid-usa, mode: [intv, idm], M: 1, level: [none, all]}
      - {dataset: gdacs, mode: cov, M: 2}
      - {dataset: weather-usa, mode: idm, M: 1, level: [none, all]}
  quick:
    cases:
      - {dataset: [covid-kor, covid-usa], mode: [intv, idm]}
      - {dataset: gdacs, mode: cov}
      - {dataset: weather-usa, mode: idm, M: 16}
      - {dataset: covid-kor, mode: [intv, idm], backend: cpu, batch: 1}
      - {dataset: gdacs, mode: cov, backend: cpu, batch: 1}
outputs: [table4, fig7, fig8]
