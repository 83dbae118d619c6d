# Source: the internal medicine block at Heidelberg.
# Published: 14 weeks of introduction, clinical chemistry, five rotating modules and examinations.
# Assumed: five groups, two weeks a module, and the dates.

title: Block Innere Medizin
calendar:
  periods: [{from: 2027-04-12, to: 2027-07-16}]
  holidays: [2027-05-06, 2027-05-17, 2027-05-27]
groups: [A, B, C, D, E]
practicals:
  - {name: Einführung, weeks: 1, followed_by: Klinische Chemie}
  - {name: Klinische Chemie, weeks: 2}
  - {name: Modul 1, weeks: 2, capacity: 1, after: [Klinische Chemie]}
  - {name: Modul 2, weeks: 2, capacity: 1, after: [Klinische Chemie]}
  - {name: Modul 3, weeks: 2, capacity: 1, after: [Klinische Chemie]}
  - {name: Modul 4, weeks: 2, capacity: 1, after: [Klinische Chemie]}
  - {name: Modul 5, weeks: 2, capacity: 1, after: [Klinische Chemie]}
  - {name: Prüfungen, weeks: 1, after: [Modul 1, Modul 2, Modul 3, Modul 4, Modul 5]}
