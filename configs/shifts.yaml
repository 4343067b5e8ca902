# Table 4's instances once more, with every task rounded up to whole shifts of 8 hours.
format: 1
title: Three and four shifts a day, with tasks that fit 8 hours (synthetic instances)
note: >-
  The instances are synthetic, and those of Table 4 but for their task hours, and the stays and penalties that
  follow from those.
generated:
  - {requests: 5, days: 14, technicians: 24, crew_level: [1, 2, 3], fit_hours: 8}
  - {requests: 8, days: 22, technicians: 36, crew_level: [1, 2, 3], fit_hours: 8}
  - {requests: 10, days: 32, technicians: 36, crew_level: [1, 2, 3], fit_hours: 8}
  - {requests: 15, days: 63, technicians: 24, crew_level: [1, 2, 3], fit_hours: 8}
variants: {shifts_per_day: [3, 4]}
methods:
  - two-stage
  - {method: auto, time_limit: 10}
solvers: [cbc]
time_limits: [60]
