# A synthetic instance, made by:
# hangarplan generate --requests 10 --days 32 --crew-level 1 --shifts-per-day 3 --technicians 36 --staff-increase 0 --hangar 110 110 --congestion 0.6 --seed 0
format: 1
name: 10_1(32)
hangar:
  width: 110
  depth: 110
  door: [0, 110]
calendar: {days: 32}
requests:
- id: R01-light
  type: G6000
  eta: 312
  etd: 360
  penalties: {reject: 8208, late_per_hour: 68, undelivered: 31848}
  min_stay_hours: 30
  tasks:
  - {id: open-up, hours: 6, crew: 3, skills: {airframe: 1}}
  - {id: engine-service, hours: 12, crew: 4, skills: {engine: 1}, after: [open-up]}
  - {id: systems-test, hours: 6, crew: 3, skills: {avionics: 2}, after: [open-up]}
  - {id: close-up, hours: 6, crew: 3, skills: {airframe: 2}, after: [engine-service, systems-test]}
- id: R02-light
  type: F900LX
  eta: 336
  etd: 384
  penalties: {reject: 6816, late_per_hour: 57, undelivered: 25296}
  min_stay_hours: 36
  tasks:
  - {id: open-up, hours: 8, crew: 2, skills: {airframe: 1}}
  - {id: engine-service, hours: 12, crew: 3, skills: {engine: 1}, after: [open-up]}
  - {id: systems-test, hours: 8, crew: 2, skills: {avionics: 2}, after: [open-up]}
  - {id: close-up, hours: 8, crew: 2, skills: {airframe: 2}, after: [engine-service, systems-test]}
- id: R03-heavy
  type: G6000
  eta: 360
  etd: 456
  penalties: {reject: 43776, late_per_hour: 365, undelivered: 135768}
  min_stay_hours: 96
  tasks:
  - {id: open-up, hours: 12, crew: 4, skills: {airframe: 1}}
  - {id: repair-structure, hours: 24, crew: 6, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 32, crew: 6, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 16, crew: 4, skills: {avionics: 1}, after: [open-up]}
  - {id: systems-test, hours: 6, crew: 3, skills: {avionics: 2}, after: [engine-overhaul, wiring]}
  - {id: close-up, hours: 6, crew: 3, skills: {airframe: 2}, after: [repair-structure, systems-test]}
- id: R04-heavy
  type: A320
  eta: 408
  etd: 504
  penalties: {reject: 43776, late_per_hour: 365, undelivered: 118248}
  min_stay_hours: 96
  tasks:
  - {id: open-up, hours: 12, crew: 4, skills: {airframe: 1}}
  - {id: repair-structure, hours: 24, crew: 6, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 32, crew: 6, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 16, crew: 4, skills: {avionics: 1}, after: [open-up]}
  - {id: systems-test, hours: 6, crew: 3, skills: {avionics: 2}, after: [engine-overhaul, wiring]}
  - {id: close-up, hours: 6, crew: 3, skills: {airframe: 2}, after: [repair-structure, systems-test]}
- id: R05-intermediate
  type: A319
  eta: 432
  etd: 504
  penalties: {reject: 26640, late_per_hour: 222, undelivered: 71928}
  min_stay_hours: 66
  tasks:
  - {id: open-up, hours: 6, crew: 3, skills: {airframe: 1}}
  - {id: inspect-structure, hours: 12, crew: 4, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 24, crew: 6, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 16, crew: 4, skills: {avionics: 1}, after: [open-up]}
  - {id: close-up, hours: 8, crew: 3, skills: {airframe: 2}, after: [inspect-structure, engine-overhaul, wiring]}
- id: R06-heavy
  type: A332
  eta: 456
  etd: 552
  penalties: {reject: 62976, late_per_hour: 525, undelivered: 144888}
  min_stay_hours: 94
  tasks:
  - {id: open-up, hours: 16, crew: 6, skills: {airframe: 1}}
  - {id: repair-structure, hours: 32, crew: 9, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 18, crew: 9, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 12, crew: 6, skills: {avionics: 1}, after: [open-up]}
  - {id: systems-test, hours: 8, crew: 5, skills: {avionics: 2}, after: [engine-overhaul, wiring]}
  - {id: close-up, hours: 8, crew: 5, skills: {airframe: 2}, after: [repair-structure, systems-test]}
- id: R07-heavy
  type: G450
  eta: 504
  etd: 624
  penalties: {reject: 30240, late_per_hour: 252, undelivered: 51408}
  min_stay_hours: 98
  tasks:
  - {id: open-up, hours: 12, crew: 3, skills: {airframe: 1}}
  - {id: repair-structure, hours: 24, crew: 4, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 32, crew: 4, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 16, crew: 3, skills: {avionics: 1}, after: [open-up]}
  - {id: systems-test, hours: 6, crew: 2, skills: {avionics: 2}, after: [engine-overhaul, wiring]}
  - {id: close-up, hours: 8, crew: 2, skills: {airframe: 2}, after: [repair-structure, systems-test]}
- id: R08-intermediate
  type: CL605
  eta: 528
  etd: 600
  penalties: {reject: 18528, late_per_hour: 154, undelivered: 35136}
  min_stay_hours: 66
  tasks:
  - {id: open-up, hours: 6, crew: 2, skills: {airframe: 1}}
  - {id: inspect-structure, hours: 12, crew: 3, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 24, crew: 4, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 16, crew: 3, skills: {avionics: 1}, after: [open-up]}
  - {id: close-up, hours: 8, crew: 2, skills: {airframe: 2}, after: [inspect-structure, engine-overhaul, wiring]}
- id: R09-intermediate
  type: G5000
  eta: 576
  etd: 672
  penalties: {reject: 31488, late_per_hour: 262, undelivered: 40896}
  min_stay_hours: 74
  tasks:
  - {id: open-up, hours: 8, crew: 3, skills: {airframe: 1}}
  - {id: inspect-structure, hours: 16, crew: 4, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 32, crew: 6, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 12, crew: 4, skills: {avionics: 1}, after: [open-up]}
  - {id: close-up, hours: 6, crew: 3, skills: {airframe: 2}, after: [inspect-structure, engine-overhaul, wiring]}
- id: R10-heavy
  type: A333
  eta: 600
  etd: 696
  penalties: {reject: 54144, late_per_hour: 451, undelivered: 59544}
  min_stay_hours: 82
  tasks:
  - {id: open-up, hours: 12, crew: 6, skills: {airframe: 1}}
  - {id: repair-structure, hours: 24, crew: 9, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 18, crew: 9, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 16, crew: 6, skills: {avionics: 1}, after: [open-up]}
  - {id: systems-test, hours: 6, crew: 5, skills: {avionics: 2}, after: [engine-overhaul, wiring]}
  - {id: close-up, hours: 6, crew: 5, skills: {airframe: 2}, after: [repair-structure, systems-test]}
technicians:
- {id: T001, skills: {airframe: 2, engine: 2, avionics: 1}, hourly_cost: 32, max_hours: 48}
- {id: T002, skills: {engine: 1, avionics: 1}, hourly_cost: 20, max_hours: 48}
- {id: T003, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T004, skills: {airframe: 2, engine: 1}, hourly_cost: 24, max_hours: 48}
- {id: T005, skills: {airframe: 1, engine: 2, avionics: 2}, hourly_cost: 32, max_hours: 48}
- {id: T006, skills: {airframe: 1, avionics: 1}, hourly_cost: 20, max_hours: 48}
- {id: T007, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T008, skills: {engine: 2, avionics: 1}, hourly_cost: 24, max_hours: 48, unavailable: [[216, 264]]}
- {id: T009, skills: {airframe: 2, engine: 1, avionics: 2}, hourly_cost: 32, max_hours: 48, unavailable: [[264,
      360]]}
- {id: T010, skills: {airframe: 1, engine: 1}, hourly_cost: 20, max_hours: 48}
- {id: T011, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T012, skills: {airframe: 1, avionics: 2}, hourly_cost: 24, max_hours: 48}
- {id: T013, skills: {airframe: 2, engine: 2, avionics: 1}, hourly_cost: 32, max_hours: 48}
- {id: T014, skills: {engine: 1, avionics: 1}, hourly_cost: 20, max_hours: 48}
- {id: T015, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48, unavailable: [[504,
      600]]}
- {id: T016, skills: {airframe: 2, engine: 1}, hourly_cost: 24, max_hours: 48}
- {id: T017, skills: {airframe: 1, engine: 2, avionics: 2}, hourly_cost: 32, max_hours: 48}
- {id: T018, skills: {airframe: 1, avionics: 1}, hourly_cost: 20, max_hours: 48}
- {id: T019, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T020, skills: {engine: 2, avionics: 1}, hourly_cost: 24, max_hours: 48}
- {id: T021, skills: {airframe: 2, engine: 1, avionics: 2}, hourly_cost: 32, max_hours: 48}
- {id: T022, skills: {airframe: 1, engine: 1}, hourly_cost: 20, max_hours: 48}
- {id: T023, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T024, skills: {airframe: 1, avionics: 2}, hourly_cost: 24, max_hours: 48}
- {id: T025, skills: {airframe: 2, engine: 2, avionics: 1}, hourly_cost: 32, max_hours: 48, unavailable: [[456,
      552]]}
- {id: T026, skills: {engine: 1, avionics: 1}, hourly_cost: 20, max_hours: 48}
- {id: T027, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48, unavailable: [[480,
      552]]}
- {id: T028, skills: {airframe: 2, engine: 1}, hourly_cost: 24, max_hours: 48}
- {id: T029, skills: {airframe: 1, engine: 2, avionics: 2}, hourly_cost: 32, max_hours: 48}
- {id: T030, skills: {airframe: 1, avionics: 1}, hourly_cost: 20, max_hours: 48}
- {id: T031, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T032, skills: {engine: 2, avionics: 1}, hourly_cost: 24, max_hours: 48}
- {id: T033, skills: {airframe: 2, engine: 1, avionics: 2}, hourly_cost: 32, max_hours: 48}
- {id: T034, skills: {airframe: 1, engine: 1}, hourly_cost: 20, max_hours: 48}
- {id: T035, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T036, skills: {airframe: 1, avionics: 2}, hourly_cost: 24, max_hours: 48}
