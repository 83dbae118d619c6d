# One semester of block practicals, modelled on the Charité in Berlin as H.-J. Goltz describes it
# in "Über Methoden des constraintbasierten Lösens von Problemen der Stundenplanung" (2000).
# The faculty's own data is not available: subjects, lengths, capacities and dates are assumed.

title: Blockpraktika, 5. klinisches Semester

calendar:
  periods:
    - {from: 2027-01-04, to: 2027-02-26}
    - {from: 2027-04-12, to: 2027-06-04}
  region: DE-BE
  holidays: [2027-05-07]  # the Friday after Ascension Day

groups:
  - "1"
  - "2"
  - "3"
  - "4"
  - "5"
  - "6"
  - {name: "7", away: [{from: 2027-02-22, to: 2027-02-26}]}  # on an excursion
  - "8"
  - "9"
  - "10"
  - "11"
  - "12"
  - "13"
  - "14"

resources:
  - {name: Skills Lab, capacity: 2}

practicals:
  - name: Innere Medizin
    weeks: 3
    capacity: 4
    aligned: true

  - name: Chirurgie
    weeks: 2
    capacity: 3
    aligned: true
    followed_by: Anästhesie

  - name: Anästhesie
    weeks: 1
    capacity: 3

  - name: Pädiatrie
    weeks: 2
    capacity: 3
    changes:
      - {from: 2027-01-11, to: 2027-01-22, capacity: 1}  # one ward is being rebuilt

  - name: Gynäkologie
    weeks: 2
    capacity: 3
    start_days: {max: 6}

  - name: Neurologie
    weeks: 1
    capacity: 2
    after: [Innere Medizin]

  - name: Psychiatrie
    weeks: 1
    capacity: 1
    start_days: 14

  - name: Allgemeinmedizin
    weeks: 1
    capacity: 2
    no_start: [2027-01-04]

  - name: Notfallmedizin
    days: 3
    starts: [mon, wed]
    uses: [Skills Lab]

  - name: Sonografie
    days: 2
    capacity: 1
    uses: [Skills Lab]

fixed:
  - {group: "1", practical: Chirurgie, start: 2027-01-18}
