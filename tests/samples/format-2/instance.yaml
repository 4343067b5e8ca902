# A made-up week in which the clocks go back, on Sunday 31 October.
format: 2
name: autumn
hangar: {width: 60, depth: 50}
calendar: {start: 2027-10-28 06:00, days: 7, shift_hours: 1, timezone: Europe/Berlin}
rules: {rest_shifts: 0}
penalties: {reject: 50000, late_per_hour: 100, undelivered: 80000}
requests:
  - id: AC1
    type: Airbus A320-214
    eta: 2027-10-31 02:00+02:00
    etd: 2027-10-31 02:00+01:00
  - id: AC2
    type: Boeing 737-800
    eta: 2027-11-01 06:00
    etd: 2027-11-01T14:00+01:00
    tasks: [{id: job, hours: 8 hrs, crew: 1}]
technicians:
  - {id: M1, hourly_cost: 40, work_hours: 06:00-14:00}
  - {id: M2, hourly_cost: 10, unavailable: [[2027-10-30, 2027-11-01]]}
