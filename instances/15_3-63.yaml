# A synthetic instance, made by:
# hangarplan generate --requests 15 --days 63 --crew-level 3 --shifts-per-day 3 --technicians 24 --staff-increase 0 --hangar 110 110 --congestion 0.6 --seed 0
format: 1
name: 15_3(63)
hangar:
  width: 110
  depth: 110
  door: [0, 110]
calendar: {days: 63}
requests:
- id: R01-heavy
  type: A320
  eta: 312
  etd: 408
  penalties: {reject: 32832, late_per_hour: 274, undelivered: 318912}
  min_stay_hours: 78
  tasks:
  - {id: open-up, hours: 16, crew: 6, skills: {airframe: 1}}
  - {id: repair-structure, hours: 18, crew: 8, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 18, crew: 8, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 12, crew: 6, skills: {avionics: 1}, after: [open-up]}
  - {id: systems-test, hours: 8, crew: 5, skills: {avionics: 2}, after: [engine-overhaul, wiring]}
  - {id: close-up, hours: 6, crew: 5, skills: {airframe: 2}, after: [repair-structure, systems-test]}
- id: R02-light
  type: G550
  eta: 360
  etd: 408
  penalties: {reject: 9936, late_per_hour: 83, undelivered: 96600}
  min_stay_hours: 36
  tasks:
  - {id: open-up, hours: 6, crew: 5, skills: {airframe: 1}}
  - {id: engine-service, hours: 16, crew: 6, skills: {engine: 1}, after: [open-up]}
  - {id: systems-test, hours: 6, crew: 5, skills: {avionics: 2}, after: [open-up]}
  - {id: close-up, hours: 8, crew: 5, skills: {airframe: 2}, after: [engine-service, systems-test]}
- id: R03-intermediate
  type: F2000EX
  eta: 384
  etd: 456
  penalties: {reject: 17280, late_per_hour: 144, undelivered: 160704}
  min_stay_hours: 60
  tasks:
  - {id: open-up, hours: 6, crew: 4, skills: {airframe: 1}}
  - {id: inspect-structure, hours: 12, crew: 5, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 24, crew: 6, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 12, crew: 5, skills: {avionics: 1}, after: [open-up]}
  - {id: close-up, hours: 6, crew: 4, skills: {airframe: 2}, after: [inspect-structure, engine-overhaul, wiring]}
- id: R04-light
  type: A320
  eta: 456
  etd: 504
  penalties: {reject: 10368, late_per_hour: 86, undelivered: 91872}
  min_stay_hours: 38
  tasks:
  - {id: open-up, hours: 8, crew: 5, skills: {airframe: 1}}
  - {id: engine-service, hours: 16, crew: 6, skills: {engine: 1}, after: [open-up]}
  - {id: systems-test, hours: 6, crew: 5, skills: {avionics: 2}, after: [open-up]}
  - {id: close-up, hours: 8, crew: 5, skills: {airframe: 2}, after: [engine-service, systems-test]}
- id: R05-intermediate
  type: GIV
  eta: 456
  etd: 528
  penalties: {reject: 16416, late_per_hour: 137, undelivered: 143016}
  min_stay_hours: 60
  tasks:
  - {id: open-up, hours: 8, crew: 4, skills: {airframe: 1}}
  - {id: inspect-structure, hours: 16, crew: 5, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 18, crew: 6, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 12, crew: 5, skills: {avionics: 1}, after: [open-up]}
  - {id: close-up, hours: 6, crew: 4, skills: {airframe: 2}, after: [inspect-structure, engine-overhaul, wiring]}
- id: R06-intermediate
  type: B738
  eta: 528
  etd: 600
  penalties: {reject: 25920, late_per_hour: 216, undelivered: 209952}
  min_stay_hours: 64
  tasks:
  - {id: open-up, hours: 8, crew: 5, skills: {airframe: 1}}
  - {id: inspect-structure, hours: 12, crew: 6, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 24, crew: 8, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 12, crew: 6, skills: {avionics: 1}, after: [open-up]}
  - {id: close-up, hours: 8, crew: 5, skills: {airframe: 2}, after: [inspect-structure, engine-overhaul, wiring]}
- id: R07-heavy
  type: CL605
  eta: 552
  etd: 648
  penalties: {reject: 21696, late_per_hour: 181, undelivered: 167232}
  min_stay_hours: 74
  tasks:
  - {id: open-up, hours: 12, crew: 5, skills: {airframe: 1}}
  - {id: repair-structure, hours: 18, crew: 6, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 18, crew: 6, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 12, crew: 5, skills: {avionics: 1}, after: [open-up]}
  - {id: systems-test, hours: 8, crew: 4, skills: {avionics: 2}, after: [engine-overhaul, wiring]}
  - {id: close-up, hours: 6, crew: 4, skills: {airframe: 2}, after: [repair-structure, systems-test]}
- id: R08-intermediate
  type: A318
  eta: 600
  etd: 672
  penalties: {reject: 21888, late_per_hour: 182, undelivered: 163824}
  min_stay_hours: 56
  tasks:
  - {id: open-up, hours: 8, crew: 5, skills: {airframe: 1}}
  - {id: inspect-structure, hours: 12, crew: 6, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 18, crew: 8, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 12, crew: 6, skills: {avionics: 1}, after: [open-up]}
  - {id: close-up, hours: 6, crew: 5, skills: {airframe: 2}, after: [inspect-structure, engine-overhaul, wiring]}
- id: R09-intermediate
  type: A333
  eta: 1104
  etd: 1176
  penalties: {reject: 41904, late_per_hour: 349, undelivered: 138216}
  min_stay_hours: 68
  tasks:
  - {id: open-up, hours: 6, crew: 7, skills: {airframe: 1}}
  - {id: inspect-structure, hours: 16, crew: 8, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 24, crew: 11, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 16, crew: 8, skills: {avionics: 1}, after: [open-up]}
  - {id: close-up, hours: 6, crew: 7, skills: {airframe: 2}, after: [inspect-structure, engine-overhaul, wiring]}
- id: R10-heavy
  type: G450
  eta: 1128
  etd: 1224
  penalties: {reject: 22176, late_per_hour: 185, undelivered: 64368}
  min_stay_hours: 76
  tasks:
  - {id: open-up, hours: 12, crew: 5, skills: {airframe: 1}}
  - {id: repair-structure, hours: 18, crew: 6, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 18, crew: 6, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 16, crew: 5, skills: {avionics: 1}, after: [open-up]}
  - {id: systems-test, hours: 6, crew: 4, skills: {avionics: 2}, after: [engine-overhaul, wiring]}
  - {id: close-up, hours: 6, crew: 4, skills: {airframe: 2}, after: [repair-structure, systems-test]}
- id: R11-heavy
  type: F2000EX
  eta: 1152
  etd: 1248
  penalties: {reject: 22080, late_per_hour: 184, undelivered: 59616}
  min_stay_hours: 76
  tasks:
  - {id: open-up, hours: 12, crew: 5, skills: {airframe: 1}}
  - {id: repair-structure, hours: 18, crew: 6, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 18, crew: 6, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 12, crew: 5, skills: {avionics: 1}, after: [open-up]}
  - {id: systems-test, hours: 8, crew: 4, skills: {avionics: 2}, after: [engine-overhaul, wiring]}
  - {id: close-up, hours: 8, crew: 4, skills: {airframe: 2}, after: [repair-structure, systems-test]}
- id: R12-light
  type: CL600
  eta: 1200
  etd: 1248
  penalties: {reject: 7392, late_per_hour: 62, undelivered: 20064}
  min_stay_hours: 38
  tasks:
  - {id: open-up, hours: 6, crew: 4, skills: {airframe: 1}}
  - {id: engine-service, hours: 16, crew: 5, skills: {engine: 1}, after: [open-up]}
  - {id: systems-test, hours: 8, crew: 4, skills: {avionics: 2}, after: [open-up]}
  - {id: close-up, hours: 8, crew: 4, skills: {airframe: 2}, after: [engine-service, systems-test]}
- id: R13-light
  type: ERJ135
  eta: 1272
  etd: 1320
  penalties: {reject: 6144, late_per_hour: 51, undelivered: 12864}
  min_stay_hours: 32
  tasks:
  - {id: open-up, hours: 6, crew: 4, skills: {airframe: 1}}
  - {id: engine-service, hours: 12, crew: 5, skills: {engine: 1}, after: [open-up]}
  - {id: systems-test, hours: 8, crew: 4, skills: {avionics: 2}, after: [open-up]}
  - {id: close-up, hours: 6, crew: 4, skills: {airframe: 2}, after: [engine-service, systems-test]}
- id: R14-intermediate
  type: A318
  eta: 1272
  etd: 1368
  penalties: {reject: 32064, late_per_hour: 267, undelivered: 54480}
  min_stay_hours: 76
  tasks:
  - {id: open-up, hours: 8, crew: 5, skills: {airframe: 1}}
  - {id: inspect-structure, hours: 16, crew: 6, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 32, crew: 8, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 12, crew: 6, skills: {avionics: 1}, after: [open-up]}
  - {id: close-up, hours: 8, crew: 5, skills: {airframe: 2}, after: [inspect-structure, engine-overhaul, wiring]}
- id: R15-heavy
  type: A332
  eta: 1344
  etd: 1440
  penalties: {reject: 51648, late_per_hour: 430, undelivered: 56784}
  min_stay_hours: 82
  tasks:
  - {id: open-up, hours: 16, crew: 8, skills: {airframe: 1}}
  - {id: repair-structure, hours: 18, crew: 11, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 18, crew: 11, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 16, crew: 8, skills: {avionics: 1}, after: [open-up]}
  - {id: systems-test, hours: 8, crew: 7, skills: {avionics: 2}, after: [engine-overhaul, wiring]}
  - {id: close-up, hours: 6, crew: 7, skills: {airframe: 2}, after: [repair-structure, systems-test]}
technicians:
- {id: T001, skills: {airframe: 2, engine: 2, avionics: 1}, hourly_cost: 32, max_hours: 48, unavailable: [[0, 96]]}
- {id: T002, skills: {engine: 1, avionics: 1}, hourly_cost: 20, max_hours: 48, unavailable: [[480, 576], [912, 984]]}
- {id: T003, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T004, skills: {airframe: 2, engine: 1}, hourly_cost: 24, max_hours: 48}
- {id: T005, skills: {airframe: 1, engine: 2, avionics: 2}, hourly_cost: 32, max_hours: 48, unavailable: [[792,
      864]]}
- {id: T006, skills: {airframe: 1, avionics: 1}, hourly_cost: 20, max_hours: 48}
- {id: T007, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T008, skills: {engine: 2, avionics: 1}, hourly_cost: 24, max_hours: 48}
- {id: T009, skills: {airframe: 2, engine: 1, avionics: 2}, hourly_cost: 32, max_hours: 48}
- {id: T010, skills: {airframe: 1, engine: 1}, hourly_cost: 20, max_hours: 48}
- {id: T011, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T012, skills: {airframe: 1, avionics: 2}, hourly_cost: 24, max_hours: 48, unavailable: [[1392, 1464]]}
- {id: T013, skills: {airframe: 2, engine: 2, avionics: 1}, hourly_cost: 32, max_hours: 48}
- {id: T014, skills: {engine: 1, avionics: 1}, hourly_cost: 20, max_hours: 48}
- {id: T015, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T016, skills: {airframe: 2, engine: 1}, hourly_cost: 24, max_hours: 48, unavailable: [[1200, 1272], [1464,
      1512]]}
- {id: T017, skills: {airframe: 1, engine: 2, avionics: 2}, hourly_cost: 32, max_hours: 48, unavailable: [[144,
      192]]}
- {id: T018, skills: {airframe: 1, avionics: 1}, hourly_cost: 20, max_hours: 48}
- {id: T019, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T020, skills: {engine: 2, avionics: 1}, hourly_cost: 24, max_hours: 48, unavailable: [[408, 504]]}
- {id: T021, skills: {airframe: 2, engine: 1, avionics: 2}, hourly_cost: 32, max_hours: 48}
- {id: T022, skills: {airframe: 1, engine: 1}, hourly_cost: 20, max_hours: 48}
- {id: T023, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T024, skills: {airframe: 1, avionics: 2}, hourly_cost: 24, max_hours: 48}
