format: 1
title: "Table 4: the monolithic model against two-stage (synthetic instances)"
note: >-
  The instances are synthetic, since the paper's are private. The design and the columns follow
  Qin et al. (2020), and the costs cannot be compared with theirs. Start is the cost of the greedy
  plan that the solver began from.
layout: table4
instances: [../instances]
variants: {shifts_per_day: [3, 4]}
methods:
  - {method: monolithic, branching: true}
  - {method: monolithic, solver: highs}
  - two-stage
solvers: [cbc]
time_limits: [60]
