# The files behind the paper's four datasets, in the order of its Table 4. Their
# repository states no licence, so they are downloaded and never shipped.
# The widths are those that Table 4 timed, but for l_S = 24 in covid-usa's boxes,
# where the published 22 bits do not hold every value.
- name: covid-kor
  mode: intv
  description: New COVID-19 cases in Korean cities, 2021-10-26
  credit: Korea Disease Control and Prevention Agency; boxes from the paper's authors
  url: https://raw.githubusercontent.com/PrivStatBool/VeLoPIR/d30d07349247a0da4b45225f7092909847fb6509/data/covid_bb1.csv
  sha256: 710b3bebe7550e81fd7464cd3f46519e1822cdc47f5b0d0fcf141dacf95039cd
  columns: {name: City, south: Lat1, north: Lat2, west: Long1, east: Long2, value: Service}
  encoding: unsigned
  M: 9
  l_I: 16
  l_S: 9
- name: covid-kor
  mode: idm
  description: New COVID-19 cases in Korean cities, 2021-10-26
  credit: Korea Disease Control and Prevention Agency
  url: https://raw.githubusercontent.com/PrivStatBool/VeLoPIR/d30d07349247a0da4b45225f7092909847fb6509/data/covid_bb3.csv
  sha256: f0898ef1b053a21f11b8bceab8789c5842ed2da600e0019f70cc18bf2273ac91
  columns: {name: City, value: Service}
  encoding: text
  M: 9
  l_I: 4
  l_S: 24
- name: covid-usa
  mode: intv
  description: Confirmed COVID-19 cases in US states and territories, 2023-02-11
  credit: JHU CSSE (CC BY 4.0); boxes from the US Census of 2017, as tabulated by A. L. D'Agostino
  url: https://raw.githubusercontent.com/PrivStatBool/VeLoPIR/d30d07349247a0da4b45225f7092909847fb6509/data/us_coordinate_with_confirmed.csv
  sha256: f449b3c0666aa3492a76269dfbc2ebf6f3f94427e0821ec307daaf8108403f74
  columns: {name: State, south: y_min, north: y_max, west: x_min, east: x_max, value: Confirmed}
  encoding: unsigned
  M: 56
  l_I: 16
  l_S: 24
- name: covid-usa
  mode: idm
  description: Confirmed COVID-19 cases in US states and territories, 2023-02-11
  credit: JHU CSSE (CC BY 4.0)
  url: https://raw.githubusercontent.com/PrivStatBool/VeLoPIR/d30d07349247a0da4b45225f7092909847fb6509/data/us_coordinate_with_confirmed_bb3.csv
  sha256: 5319d2e97811fd26b36644ab5b05d0af374998f5f5063efceb614d617920b024
  columns: {name: City, value: Service}
  encoding: text
  M: 56
  l_I: 6
  l_S: 64
- name: gdacs
  mode: cov
  description: Disaster alerts worldwide
  credit: Global Disaster Alert and Coordination System
  url: https://raw.githubusercontent.com/PrivStatBool/VeLoPIR/d30d07349247a0da4b45225f7092909847fb6509/data/gdacs_data.csv
  sha256: 737d2de6e8bf331f0d2a7523f688c75ddd0d3eda2f3aa3eca3d7508b139baa35
  columns: {name: eventname, lat: y_coord, lon: x_coord, value: service}
  encoding: text
  M: 9
  l_I: 16
  l_S: 16
- name: weather-usa
  mode: idm
  description: Precipitation and temperatures in US cities, 2016-01-03
  credit: US National Weather Service, through CORGIS
  url: https://raw.githubusercontent.com/PrivStatBool/VeLoPIR/d30d07349247a0da4b45225f7092909847fb6509/data/pir_weather_data_unique.csv
  sha256: 18aef0e603ca3fa9a2a53b7db7b4a43be68645c78f0d47a9abd7f5ffedd8c8c1
  columns: {name: Station.City, value: Service}
  encoding: text
  M: 304
  l_I: 9
  l_S: 128
