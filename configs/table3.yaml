format: 1
title: "Table 3: the monolithic model with and without branching priorities (synthetic instances)"
note: >-
  The instances are synthetic, since the paper's are private. The design and the columns follow
  Qin et al. (2020), and the costs cannot be compared with theirs. Start is the cost of the greedy
  plan that the solver began from.
layout: table3
instances: [../instances]
methods:
  - monolithic
  - {method: monolithic, branching: true}
solvers: [cbc]
time_limits: [60]
