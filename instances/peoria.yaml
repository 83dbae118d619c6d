# Source: the third year 2026/27 of the University of Illinois College of Medicine, Peoria.
# Published: the eight clerkships, which fill all 48 weeks, the dates and both breaks.
# Assumed: 60 students, the capacities and the aligned starts.

title: Third-year clerkships 2026/27
calendar:
  periods: [{from: 2026-04-27, to: 2027-04-24}]
  holidays: [2026-05-25, {from: 2026-10-12, to: 2026-10-24}, {from: 2026-12-21, to: 2027-01-02}]
groups: 60
practicals:
  - {name: Internal Medicine, weeks: 8, capacity: 10, aligned: true, spans_breaks: true}
  - {name: Surgery, weeks: 8, capacity: 10, aligned: true, spans_breaks: true}
  - {name: Pediatrics, weeks: 6, capacity: 8, aligned: true, spans_breaks: true}
  - {name: Obstetrics and Gynecology, weeks: 6, capacity: 8, aligned: true, spans_breaks: true}
  - {name: Psychiatry, weeks: 6, capacity: 8, aligned: true, spans_breaks: true}
  - {name: Family Medicine, weeks: 6, capacity: 8, aligned: true, spans_breaks: true}
  - {name: Neurology, weeks: 4, capacity: 5, aligned: true, spans_breaks: true}
  - {name: Elective, weeks: 4, spans_breaks: true}
