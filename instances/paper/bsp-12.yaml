# Modelled on Bsp 12 in H.-J. Goltz, "Über Methoden des constraintbasierten Lösens von Problemen
# der Stundenplanung" (2000). Its data is lost: subjects, capacities and dates are assumed.
# The first problem, 6 + 8 weeks, with no practical split.

title: Bsp 12

calendar:
  periods:
    - {from: 1999-06-07, to: 1999-07-16}
    - {from: 1999-10-18, to: 1999-12-10}

groups: 14

practicals:
  - name: Chirurgie
    weeks: 2
    capacity: 4
    aligned: true
    changes: [{from: 1999-07-12, to: 1999-07-16, capacity: 2}]
    priority: 0

  - name: Innere Medizin
    weeks: 2
    capacity: 2
    aligned: true
    priority: 1

  - name: Pädiatrie
    weeks: 2
    capacity: 2
    aligned: true
    priority: 3

  - name: Gynäkologie
    weeks: 2
    capacity: 2
    aligned: true
    priority: 2

  - name: Neurologie
    weeks: 1
    capacity: 2
    priority: 7

  - name: Psychiatrie
    weeks: 1
    capacity: 2
    priority: 8

  - name: Orthopädie
    weeks: 1
    capacity: 2
    after: [Chirurgie]
    changes: [{from: 1999-07-05, to: 1999-07-16, capacity: 1}]
    priority: 6

  - name: Anästhesie
    weeks: 1
    capacity: 2
    no_start: [1999-06-07]
    changes: [{from: 1999-07-12, to: 1999-07-16, capacity: 1}]
    priority: 5
