# Modelled on Bsp 11 in H.-J. Goltz, "Über Methoden des constraintbasierten Lösens von Problemen
# der Stundenplanung" (2000). Its data is lost: subjects, capacities and dates are assumed.
# The first problem, 6 + 8 weeks. Unlike Bsp 12, it splits Neurologie in two, for different
# groups, and has other priorities.

title: Bsp 11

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
    priority: 1

  - name: Innere Medizin
    weeks: 2
    capacity: 2
    aligned: true
    priority: 2

  - name: Pädiatrie
    weeks: 2
    capacity: 2
    aligned: true
    priority: 4

  - name: Gynäkologie
    weeks: 2
    capacity: 2
    aligned: true
    priority: 3

  - name: Neurologie A
    weeks: 1
    capacity: 1
    groups: [1, 2, 3, 4, 5, 6, 7]
    priority: 5

  - name: Neurologie B
    weeks: 1
    capacity: 1
    groups: [8, 9, 10, 11, 12, 13, 14]
    priority: 5

  - name: Psychiatrie
    weeks: 1
    capacity: 2
    priority: 7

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
    priority: 8
