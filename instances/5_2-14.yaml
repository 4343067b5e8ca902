# A synthetic instance, made by:
# hangarplan generate --requests 5 --days 14 --crew-level 2 --shifts-per-day 3 --technicians 24 --staff-increase 0 --hangar 110 110 --congestion 0.6 --seed 0
format: 1
name: 5_2(14)
hangar:
  width: 110
  depth: 110
  door: [0, 110]
calendar: {days: 14}
requests:
- id: R1-heavy
  type: CL605
  eta: 96
  etd: 192
  penalties: {reject: 23616, late_per_hour: 197, undelivered: 40176}
  min_stay_hours: 78
  tasks:
  - {id: open-up, hours: 12, crew: 4, skills: {airframe: 1}}
  - {id: repair-structure, hours: 24, crew: 5, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 18, crew: 5, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 12, crew: 4, skills: {avionics: 1}, after: [open-up]}
  - {id: systems-test, hours: 6, crew: 3, skills: {avionics: 2}, after: [engine-overhaul, wiring]}
  - {id: close-up, hours: 6, crew: 3, skills: {airframe: 2}, after: [repair-structure, systems-test]}
- id: R2-light
  type: G200
  eta: 144
  etd: 192
  penalties: {reject: 7392, late_per_hour: 62, undelivered: 12624}
  min_stay_hours: 38
  tasks:
  - {id: open-up, hours: 6, crew: 3, skills: {airframe: 1}}
  - {id: engine-service, hours: 16, crew: 4, skills: {engine: 1}, after: [open-up]}
  - {id: systems-test, hours: 8, crew: 3, skills: {avionics: 2}, after: [open-up]}
  - {id: close-up, hours: 8, crew: 3, skills: {airframe: 2}, after: [engine-service, systems-test]}
- id: R3-intermediate
  type: A319
  eta: 168
  etd: 240
  penalties: {reject: 26496, late_per_hour: 221, undelivered: 34464}
  min_stay_hours: 66
  tasks:
  - {id: open-up, hours: 8, crew: 4, skills: {airframe: 1}}
  - {id: inspect-structure, hours: 12, crew: 5, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 24, crew: 7, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 16, crew: 5, skills: {avionics: 1}, after: [open-up]}
  - {id: close-up, hours: 6, crew: 4, skills: {airframe: 2}, after: [inspect-structure, engine-overhaul, wiring]}
- id: R4-light
  type: G5000
  eta: 192
  etd: 240
  penalties: {reject: 9360, late_per_hour: 78, undelivered: 12168}
  min_stay_hours: 34
  tasks:
  - {id: open-up, hours: 6, crew: 4, skills: {airframe: 1}}
  - {id: engine-service, hours: 12, crew: 5, skills: {engine: 1}, after: [open-up]}
  - {id: systems-test, hours: 8, crew: 4, skills: {avionics: 2}, after: [open-up]}
  - {id: close-up, hours: 8, crew: 4, skills: {airframe: 2}, after: [engine-service, systems-test]}
- id: R5-intermediate
  type: A333
  eta: 216
  etd: 288
  penalties: {reject: 33648, late_per_hour: 280, undelivered: 30264}
  min_stay_hours: 56
  tasks:
  - {id: open-up, hours: 6, crew: 6, skills: {airframe: 1}}
  - {id: inspect-structure, hours: 12, crew: 7, skills: {airframe: 2}, after: [open-up]}
  - {id: engine-overhaul, hours: 18, crew: 10, skills: {engine: 2}, after: [open-up]}
  - {id: wiring, hours: 12, crew: 7, skills: {avionics: 1}, after: [open-up]}
  - {id: close-up, hours: 8, crew: 6, skills: {airframe: 2}, after: [inspect-structure, engine-overhaul, wiring]}
technicians:
- {id: T001, skills: {airframe: 2, engine: 2, avionics: 1}, hourly_cost: 32, max_hours: 48, unavailable: [[312,
      336]]}
- {id: T002, skills: {engine: 1, avionics: 1}, hourly_cost: 20, max_hours: 48, unavailable: [[48, 96]]}
- {id: T003, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T004, skills: {airframe: 2, engine: 1}, hourly_cost: 24, max_hours: 48}
- {id: T005, skills: {airframe: 1, engine: 2, avionics: 2}, hourly_cost: 32, max_hours: 48}
- {id: T006, skills: {airframe: 1, avionics: 1}, hourly_cost: 20, max_hours: 48}
- {id: T007, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48, unavailable: [[216,
      312]]}
- {id: T008, skills: {engine: 2, avionics: 1}, hourly_cost: 24, max_hours: 48}
- {id: T009, skills: {airframe: 2, engine: 1, avionics: 2}, hourly_cost: 32, max_hours: 48}
- {id: T010, skills: {airframe: 1, engine: 1}, hourly_cost: 20, max_hours: 48}
- {id: T011, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T012, skills: {airframe: 1, avionics: 2}, hourly_cost: 24, max_hours: 48}
- {id: T013, skills: {airframe: 2, engine: 2, avionics: 1}, hourly_cost: 32, max_hours: 48}
- {id: T014, skills: {engine: 1, avionics: 1}, hourly_cost: 20, max_hours: 48}
- {id: T015, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T016, skills: {airframe: 2, engine: 1}, hourly_cost: 24, max_hours: 48}
- {id: T017, skills: {airframe: 1, engine: 2, avionics: 2}, hourly_cost: 32, max_hours: 48}
- {id: T018, skills: {airframe: 1, avionics: 1}, hourly_cost: 20, max_hours: 48}
- {id: T019, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T020, skills: {engine: 2, avionics: 1}, hourly_cost: 24, max_hours: 48}
- {id: T021, skills: {airframe: 2, engine: 1, avionics: 2}, hourly_cost: 32, max_hours: 48}
- {id: T022, skills: {airframe: 1, engine: 1}, hourly_cost: 20, max_hours: 48, unavailable: [[72, 120]]}
- {id: T023, skills: {airframe: 2, engine: 2, avionics: 2}, hourly_cost: 36, max_hours: 48}
- {id: T024, skills: {airframe: 1, avionics: 2}, hourly_cost: 24, max_hours: 48}
