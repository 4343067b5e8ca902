# The MILP runs are those of table4.yaml, so a folder that holds them needs only the auto runs.
format: 1
title: auto against the paper's methods (synthetic instances)
note: >-
  The instances are synthetic, and the rows are those of Table 4. Start is the cost of the greedy plan
  that the solver began from. The ratio is auto's cost over the lowest of the others.
instances: [../instances]
variants: {shifts_per_day: [3, 4]}
methods:
  - {method: monolithic, branching: true}
  - {method: monolithic, solver: highs}
  - two-stage
  - {method: auto, time_limit: 10}
solvers: [cbc]
time_limits: [60]
