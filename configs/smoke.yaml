# Every method and every kind of plot, in under a minute.
format: 1
title: Smoke test (a synthetic instance)
instances: [../instances/5_1-14.yaml]
variants: {staff_increase: [0, 2]}
methods:
  - {method: monolithic, branching: true}
  - two-stage
  - {method: auto, time_limit: 2}
time_limits: [3]
