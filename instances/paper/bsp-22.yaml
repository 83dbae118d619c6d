# Modelled on Bsp 22 in H.-J. Goltz, "Über Methoden des constraintbasierten Lösens von Problemen
# der Stundenplanung" (2000). Its data is lost: subjects, capacities and dates are assumed.
# The second problem, 8 + 8 weeks. Neurologie and Psychiatrie need a unit in every week.
# Neurologie is split for that, into 16 groups and 4; Psychiatrie uses start_days.

title: Bsp 22

calendar:
  periods:
    - {from: 2000-01-03, to: 2000-02-25}
    - {from: 2000-04-10, to: 2000-06-02}
  holidays: [2000-04-21, 2000-04-24, 2000-05-01, 2000-06-01]

groups: 20

practicals:
  - name: Chirurgie
    weeks: 2
    capacity: 4
    aligned: true
    priority: 3

  - name: Innere Medizin
    weeks: 2
    capacity: 3
    aligned: true
    priority: 1

  - name: Pädiatrie
    weeks: 2
    capacity: 3
    aligned: true
    changes: [{from: 2000-01-31, to: 2000-02-04, capacity: 2}]
    priority: 5

  - name: Gynäkologie
    weeks: 2
    capacity: 3
    aligned: true
    changes: [{from: 2000-04-17, to: 2000-04-21, capacity: 2}]
    priority: 6

  - name: Neurologie A
    weeks: 1
    capacity: 1
    groups: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]
    priority: 4

  - name: Neurologie B
    weeks: 1
    capacity: 1
    groups: [17, 18, 19, 20]
    priority: 4

  - name: Psychiatrie
    weeks: 1
    capacity: 2
    start_days: {min: 16}  # a unit in every week
    priority: 8

  - name: Orthopädie
    weeks: 1
    capacity: 2
    after: [Chirurgie]
    changes: [{from: 2000-04-17, to: 2000-04-28, capacity: 1}]
    priority: 2

  - name: Anästhesie
    weeks: 1
    capacity: 2
    no_start: [2000-01-03]
    changes: [{from: 2000-04-17, to: 2000-04-28, capacity: 1}]
    priority: 7
