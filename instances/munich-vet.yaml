# Source: the veterinary clinical rotation at LMU Munich.
# Published: the seven blocks and their lengths.
# Assumed: 30 groups, the capacities, the order and the dates.

title: Klinische Rotation Tiermedizin
calendar:
  periods: [{from: 2026-10-19, to: 2027-06-25}]
  holidays:
    - {from: 2026-12-21, to: 2027-01-08}
    - 2027-03-26
    - 2027-03-29
    - 2027-05-06
    - 2027-05-17
    - 2027-05-27
groups: 30
practicals:
  - {name: Pathologie und Lebensmittel, weeks: 7, capacity: 10, aligned: true}
  - {name: Nutztiere, weeks: 6, capacity: 8}
  - {name: Kleintiermedizin, weeks: 6, capacity: 8}
  - {name: Kleintierchirurgie, weeks: 3, capacity: 4, after: [Kleintiermedizin]}
  - {name: Pferd, weeks: 3, capacity: 4, aligned: true}
  - {name: Schwein, weeks: 2, capacity: 2}
  - {name: Geflügel, weeks: 2, capacity: 2}
