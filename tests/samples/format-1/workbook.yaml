# A made-up instance in format 1. Every later release must read it as it is.
format: 1
name: sample
hangar:
  width: 80
  depth: 164 ft
  clearance: 1.5
  wall_clearance: 0.5
  vertical_clearance: 0.4
  door: [2, 78]
  obstacles:
    - {id: stores, outline: [[0, 0], [8, 0], [8, 6], [0, 6]]}
calendar: {start: 2027-01-14 06:00, days: 10, shift_hours: 8}
rules: {early_departure: true, rest_shifts: 1, period_days: 7, move_gap_hours: 0}
penalties: {reject: 20000, late_per_hour: 150, undelivered: 30000}
aircraft_types:
  Box: {wingspan: 12, length: 10, size: small}
  Kite: {outline: [[0, 0], [7, 8], [0, 12], [-7, 8]]}
  High:
    parts:
      - {outline: [[-1, 0], [1, 0], [1, 14], [-1, 14]], heights: [0, 6]}
      - {outline: [[-8, 5], [8, 5], [8, 8], [-8, 8]], heights: [4, 5]}
checks:
  A:
    min_stay_hours: 24
    penalties: {wait_per_hour: 2}
    tasks:
      - {id: inspect, hours: 8, grade: minor, skills: {airframe: 1}}
requests: {file: workbook.xlsx, sheet: Requests}
tasks: workbook.xlsx
technicians: {file: workbook.xlsx, sheet: Staff}
