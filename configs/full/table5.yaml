# The paper's limits. It sets none on all of two-stage, whose longest run there took 9,013 s.
format: 1
title: "Table 5: two-stage under more staff (synthetic instances)"
note: >-
  The instances are synthetic, since the paper's are private. The design and the columns follow
  Qin et al. (2020), and the costs cannot be compared with theirs. Start is the cost of the greedy
  plan that the solver began from.
layout: table5
instances: [../../instances]
variants: {staff_increase: [0, 1, 2]}
methods:
  - {method: two-stage, stage_time_limit: 1800, time_limit: 10800}
solvers: [cbc]
