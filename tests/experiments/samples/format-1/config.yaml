format: 1
title: A sample
note: It has every key of format 1.
layout: methods
instances: [instance.yaml]
variants: {shifts_per_day: [3], staff_increase: [0]}
methods:
  - {method: monolithic, label: whole, branching: true, cold: true, solver: cbc, workers: 1, gap: 0.5}
  - {method: two-stage, time_limit: 20, stage_time_limit: 10, iterations: null}
solvers: [highs]
seeds: [7]
time_limits: [30]
grace_seconds: 60
memory_limit_gb: 2
