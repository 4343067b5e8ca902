# Table 3's question, on a ladder of sizes that CBC can mostly finish.
format: 1
title: Branching priorities where CBC can finish (synthetic instances)
note: >-
  The instances are synthetic, with 2 to 4 requests and 12 technicians. The primal integral is the time for
  which a run had no plan, plus the integral of its relative distance from the best plan.
layout: effort
generated:
  - {requests: 2, days: 7, technicians: 12, seed: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]}
  - {requests: 3, days: 8, technicians: 12, seed: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]}
  - {requests: 4, days: 9, technicians: 12, seed: [0, 1, 2, 3]}
methods:
  - monolithic
  - {method: monolithic, branching: true}
solvers: [cbc]
time_limits: [120]
