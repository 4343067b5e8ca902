format: 1
title: "Table 5: two-stage under more staff (synthetic instances)"
note: >-
  The instances are synthetic, since the paper's are private. The design and the columns follow
  Qin et al. (2020), and the costs cannot be compared with theirs. Start is the cost of the greedy
  plan that the solver began from.
layout: table5
instances: [../instances]
variants: {staff_increase: [0, 1, 2]}
methods:
  - two-stage
solvers: [cbc]
time_limits: [60]
