# Day practicals that fill all 28 planning days, so that no group has a free day.
# All of it is made up.

title: Blockwochen der kleinen Fächer

calendar:
  periods: [{from: 2027-03-15, to: 2027-04-23}]
  holidays: [2027-03-26, 2027-03-29]  # Good Friday and Easter Monday

groups: 12

resources:
  - {name: Simulationszentrum, capacity: 4}

practicals:
  - {name: Augenheilkunde, days: 5, capacity: 3}
  - {name: Hals-Nasen-Ohren, days: 5, capacity: 3}
  - {name: Dermatologie, days: 4, capacity: 2}
  - {name: Urologie, days: 4, capacity: 2}
  - {name: Orthopädie, days: 3, capacity: 2}
  - {name: Notfallmedizin, days: 3, capacity: 3, aligned: true, uses: [Simulationszentrum]}
  - {name: Radiologie, days: 2, capacity: 2, followed_by: Nuklearmedizin}
  - {name: Nuklearmedizin, days: 1, capacity: 2}
  - {name: Reanimation, days: 1, capacity: 2, uses: [Simulationszentrum]}
