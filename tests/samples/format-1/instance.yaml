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
requests:
  - {id: "0123", type: Box, etd: 2027-01-16 06:00, parked_at: [70.5, 2], check: A}
  - id: B-LAA
    type: GLF5
    eta: 2027-01-14 14:00
    etd: 2027-01-18 06:00
    check: A
    weight: 1.5
    must_accept: true
    penalties: {reject: 35000, late_per_hour: 1200.5}
    tasks:
      - {id: borescope, hours: 12.5, crew: 1, skills: {engine: 2}, after: [inspect]}
      - {id: close, hours: 8, grade: minor, skills: {airframe: 1}, after: [inspect, borescope]}
  - {id: NO, type: Kite, eta: 48, etd: 120, min_stay_hours: 40}
  - {id: Æsir, type: High, eta: 2027-01-19 06:00, etd: 2027-01-21 22:00}
technicians:
  - {id: José, skills: {airframe: 2, engine: 2}, hourly_cost: 34.5, max_hours: 48}
  - {id: T02, skills: {airframe: 1}, hourly_cost: 18, work_days: mon-fri, work_hours: 06:00-22:00}
  - id: T03
    skills: {airframe: 1}
    hourly_cost: 20
    unavailable: [[2027-01-17 06:00, 2027-01-19 06:00], [200, 216]]
