# A clinical year in which each of 300 students is planned alone. All of it is made up.

title: Clinical year 2027/28

calendar:
  periods: [{from: 2027-09-06, to: 2028-07-21}]
  region: DE-HH
  holidays: [{from: 2027-12-20, to: 2027-12-31}]

groups: 300

resources:
  - {name: Operating theatres, capacity: 84}

practicals:
  - {name: Internal Medicine, weeks: 8, capacity: 66, spans_breaks: true}
  - name: Surgery
    weeks: 8
    capacity: 66
    spans_breaks: true
    uses: [Operating theatres]
  - {name: Paediatrics, weeks: 6, capacity: 50, spans_breaks: true}
  - {name: Obstetrics and Gynaecology, weeks: 4, capacity: 32, aligned: true, spans_breaks: true}
  - {name: Psychiatry, weeks: 4, capacity: 32, spans_breaks: true}
  - name: General Practice
    weeks: 4
    capacity: 34
    spans_breaks: true
    changes: [{from: 2028-07-03, to: 2028-07-21, capacity: 24}]
  - {name: Neurology, weeks: 2, capacity: 20, after: [Internal Medicine]}
  - {name: Anaesthesia, weeks: 2, capacity: 17, uses: [Operating theatres]}
  - {name: Emergency Medicine, weeks: 2, capacity: 16}
  - {name: Geriatrics, weeks: 1, capacity: 8}
