format: 1
name: 'sample'
hangar: {width: 30, depth: 30}
calendar: {days: 2}
penalties: {reject: 1000, late_per_hour: 10, undelivered: 2000}
aircraft_types: {Box: {wingspan: 10, length: 10}}
requests:
  - {id: A, type: Box, eta: 0, etd: 24, tasks: [{id: look, hours: 8, crew: 1}]}
technicians:
  - {id: T, skills: {airframe: 1}, hourly_cost: 10}
