format: 1
name: counts
title: What needs no timing
description: Table 2 is counted from the circuits, Table 3 from the data and Table 5 from the parameters.
run: nothing
outputs: [table2, table3, table5]
