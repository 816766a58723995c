format: 1
name: places
title: Where a private lookup starts to beat a download (an extension)
description: Synthetic polygons, nearest points and identifiers, from 1 kB to 100 MB as CSV, and to 1 GiB in the full profile.
run: query
repeats: 6
network: {up: 10 Mbit/s, down: 50 Mbit/s, round_trip: 40 ms}
# With its value, a polygon takes about 1,000 bytes, and a point or an identifier 250.
# The direct engine has neither polygons nor distances.
axes:
  dataset: synthetic
  params: modern
  l_S: 1856
  engine: [tiles, download]
cases:
  - {mode: polygon, M: 1..100000x10}
  - {mode: nearest, M: 4..400000x10}
  - {mode: idm, M: 4..400000x10, engine: [tiles, direct, download]}
  - {mode: polygon, M: 1130000, repeats: 1}
  - {mode: [nearest, idm], M: 4400000, repeats: 1}
profiles:
  smoke:
    repeats: 1
    cases:
      - {mode: polygon, M: 1..1000x10}
      - {mode: nearest, M: 4..400x10}
      - {mode: idm, M: 4..4000x10, engine: [tiles, direct, download]}
  quick:
    cases:
      - {mode: polygon, M: 1..1000x10}
      - {mode: nearest, M: 4..4000x10}
      - {mode: idm, M: 4..4000x10, engine: [tiles, direct, download]}
      - {mode: polygon, M: [10000, 100000], repeats: 1}
      - {mode: nearest, M: [40000, 400000], repeats: 1}
      - {mode: idm, M: [40000, 400000], engine: [tiles, direct, download], repeats: 1}
outputs: [places]
