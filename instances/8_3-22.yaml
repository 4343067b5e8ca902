# A synthetic instance, made by:
# hangarplan generate --requests 8 --days 22 --crew-level 3 --shifts-per-day 3 --technicians 36 --staff-increase 0 --hangar 110 110 --congestion 0.6 --seed 0
format: 1
name: 8_3(22)
hangar:
  width: 110
  depth: 110
  door: [0, 110]
calendar: {days: 22}
requests:
- id: R1-heavy
  type: A332
  eta: 216
  etd: 336
  penalties: {reject: 67968, late_per_hour: 566, undelivered: 142656}
  min_stay_hours: 100
  tasks:
  - {id: open-up, hours: 16, crew: 8, skills: {airframe: 1}}
  - {id: repair-structure, hours: 32, crew: 11, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 24, crew: 11, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 16, crew: 8, skills: {avionics: 1}, after: [open-up]}
  - {id: systems-test, hours: 6, crew: 7, skills: {avionics: 2}, after: [engine-overhaul, wiring]}
  - {id: close-up, hours: 6, crew: 7, skills: {airframe: 2}, after: [repair-structure, systems-test]}
- id: R2-intermediate
  type: G200
  eta: 240
  etd: 312
  penalties: {reject: 18816, late_per_hour: 157, undelivered: 43320}
  min_stay_hours: 66
  tasks:
  - {id: open-up, hours: 6, crew: 4, skills: {airframe: 1}}
  - {id: inspect-structure, hours: 16, crew: 5, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 24, crew: 6, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 12, crew: 5, skills: {avionics: 1}, after: [open-up]}
  - {id: close-up, hours: 8, crew: 4, skills: {airframe: 2}, after: [inspect-structure, engine-overhaul, wiring]}
- id: R3-light
  type: B738
  eta: 240
  etd: 288
  penalties: {reject: 9360, late_per_hour: 78, undelivered: 23400}
  min_stay_hours: 34
  tasks:
  - {id: open-up, hours: 6, crew: 5, skills: {airframe: 1}}
  - {id: engine-service, hours: 12, crew: 6, skills: {engine: 1}, after: [open-up]}
  - {id: systems-test, hours: 8, crew: 5, skills: {avionics: 2}, after: [open-up]}
  - {id: close-up, hours: 8, crew: 5, skills: {airframe: 2}, after: [engine-service, systems-test]}
- id: R4-heavy
  type: F2000EX
  eta: 264
  etd: 384
  penalties: {reject: 29184, late_per_hour: 243, undelivered: 49584}
  min_stay_hours: 98
  tasks:
  - {id: open-up, hours: 16, crew: 5, skills: {airframe: 1}}
  - {id: repair-structure, hours: 18, crew: 6, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 32, crew: 6, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 16, crew: 5, skills: {avionics: 1}, after: [open-up]}
  - {id: systems-test, hours: 8, crew: 4, skills: {avionics: 2}, after: [engine-overhaul, wiring]}
  - {id: close-up, hours: 8, crew: 4, skills: {airframe: 2}, after: [repair-structure, systems-test]}
- id: R5-intermediate
  type: G200
  eta: 312
  etd: 384
  penalties: {reject: 18720, late_per_hour: 156, undelivered: 31824}
  min_stay_hours: 66
  tasks:
  - {id: open-up, hours: 8, crew: 4, skills: {airframe: 1}}
  - {id: inspect-structure, hours: 16, crew: 5, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 24, crew: 6, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 12, crew: 5, skills: {avionics: 1}, after: [open-up]}
  - {id: close-up, hours: 6, crew: 4, skills: {airframe: 2}, after: [inspect-structure, engine-overhaul, wiring]}
- id: R6-heavy
  type: ERJ190
  eta: 312
  etd: 408
  penalties: {reject: 42048, late_per_hour: 350, undelivered: 63024}
  min_stay_hours: 96
  tasks:
  - {id: open-up, hours: 16, crew: 6, skills: {airframe: 1}}
  - {id: repair-structure, hours: 18, crew: 8, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 32, crew: 8, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 16, crew: 6, skills: {avionics: 1}, after: [open-up]}
  - {id: systems-test, hours: 6, crew: 5, skills: {avionics: 2}, after: [engine-overhaul, wiring]}
  - {id: close-up, hours: 8, crew: 5, skills: {airframe: 2}, after: [repair-structure, systems-test]}
- id: R7-intermediate
  type: F2000EX
  eta: 360
  etd: 432
  penalties: {reject: 19680, late_per_hour: 164, undelivered: 25584}
  min_stay_hours: 70
  tasks:
  - {id: open-up, hours: 6, crew: 4, skills: {airframe: 1}}
  - {id: inspect-structure, hours: 16, crew: 5, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 24, crew: 6, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 16, crew: 5, skills: {avionics: 1}, after: [open-up]}
  - {id: close-up, hours: 8, crew: 4, skills: {airframe: 2}, after: [inspect-structure, engine-overhaul, wiring]}
- id: R8-intermediate
  type: GIV
  eta: 384
  etd: 456
  penalties: {reject: 16128, late_per_hour: 134, undelivered: 17712}
  min_stay_hours: 60
  tasks:
  - {id: open-up, hours: 8, crew: 4, skills: {airframe: 1}}
  - {id: inspect-structure, hours: 12, crew: 5, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 18, crew: 6, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 16, crew: 5, skills: {avionics: 1}, after: [open-up]}
  - {id: close-up, hours: 6, crew: 4, skills: {airframe: 2}, after: [inspect-structure, engine-overhaul, wiring]}
technicians:
- {id: T001, skills: {airframe: 2, engine: 2, avionics: 1}, hourly_cost: 32, max_hours: 48}
- {id: T002, skills: {engine: 1, avionics: 1}, hourly_cost: 20, max_hours: 48}
- {id: T003, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T004, skills: {airframe: 2, engine: 1}, hourly_cost: 24, max_hours: 48}
- {id: T005, skills: {airframe: 1, engine: 2, avionics: 2}, hourly_cost: 32, max_hours: 48, unavailable: [[432,
      528]]}
- {id: T006, skills: {airframe: 1, avionics: 1}, hourly_cost: 20, max_hours: 48, unavailable: [[192, 264]]}
- {id: T007, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T008, skills: {engine: 2, avionics: 1}, hourly_cost: 24, max_hours: 48}
- {id: T009, skills: {airframe: 2, engine: 1, avionics: 2}, hourly_cost: 32, max_hours: 48}
- {id: T010, skills: {airframe: 1, engine: 1}, hourly_cost: 20, max_hours: 48, unavailable: [[120, 168]]}
- {id: T011, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T012, skills: {airframe: 1, avionics: 2}, hourly_cost: 24, max_hours: 48}
- {id: T013, skills: {airframe: 2, engine: 2, avionics: 1}, hourly_cost: 32, max_hours: 48}
- {id: T014, skills: {engine: 1, avionics: 1}, hourly_cost: 20, max_hours: 48, unavailable: [[480, 528]]}
- {id: T015, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T016, skills: {airframe: 2, engine: 1}, hourly_cost: 24, max_hours: 48, unavailable: [[96, 192]]}
- {id: T017, skills: {airframe: 1, engine: 2, avionics: 2}, hourly_cost: 32, max_hours: 48}
- {id: T018, skills: {airframe: 1, avionics: 1}, hourly_cost: 20, max_hours: 48}
- {id: T019, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T020, skills: {engine: 2, avionics: 1}, hourly_cost: 24, max_hours: 48, unavailable: [[168, 216]]}
- {id: T021, skills: {airframe: 2, engine: 1, avionics: 2}, hourly_cost: 32, max_hours: 48}
- {id: T022, skills: {airframe: 1, engine: 1}, hourly_cost: 20, max_hours: 48}
- {id: T023, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T024, skills: {airframe: 1, avionics: 2}, hourly_cost: 24, max_hours: 48}
- {id: T025, skills: {airframe: 2, engine: 2, avionics: 1}, hourly_cost: 32, max_hours: 48}
- {id: T026, skills: {engine: 1, avionics: 1}, hourly_cost: 20, max_hours: 48, unavailable: [[216, 312]]}
- {id: T027, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48, unavailable: [[360,
      408]]}
- {id: T028, skills: {airframe: 2, engine: 1}, hourly_cost: 24, max_hours: 48}
- {id: T029, skills: {airframe: 1, engine: 2, avionics: 2}, hourly_cost: 32, max_hours: 48}
- {id: T030, skills: {airframe: 1, avionics: 1}, hourly_cost: 20, max_hours: 48}
- {id: T031, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T032, skills: {engine: 2, avionics: 1}, hourly_cost: 24, max_hours: 48}
- {id: T033, skills: {airframe: 2, engine: 1, avionics: 2}, hourly_cost: 32, max_hours: 48}
- {id: T034, skills: {airframe: 1, engine: 1}, hourly_cost: 20, max_hours: 48}
- {id: T035, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48, unavailable: [[408,
      480]]}
- {id: T036, skills: {airframe: 1, avionics: 2}, hourly_cost: 24, max_hours: 48, unavailable: [[48, 144]]}
