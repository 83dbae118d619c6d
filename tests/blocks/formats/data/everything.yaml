# Every field of the format, at least once.
title: Alles, was geht
calendar:
  periods: [{from: 2027-01-04, to: 2027-02-26}, {from: 2027-04-12, to: 2027-06-04}]
  workdays: [mon, tue, wed, thu, fri, sat]
  region: DE-BE
  holidays: [2027-05-07, {from: 2027-02-01, to: 2027-02-02}]
  not_holidays: [2027-05-17]
groups:
  - "01"
  - "1.10"
  - name: "NO"
    away: [2027-01-12, {from: 2027-04-19, to: 2027-04-23}]
    barred: [Süd, {site: Nord, practical: "Hals, Nase, Ohr"}]
    take: {Wahlfach: 2}
    idle_weeks: 0
    site_changes: 3
sites: [Nord, {name: Süd, max_per_group: 1}]
resources:
  - name: Skills Lab
    capacity: 3
    min_load: 1
    changes: [{from: 2027-01-04, to: 2027-01-08, min_load: 0}]
practicals:
  - name: Chirurgie
    weeks: 2
    groups: ["01", "NO"]
    capacity: 4
    min_load: 1
    changes: [{from: 2027-01-11, to: 2027-01-15, capacity: 0, min_load: 0}]
    after: ["Hals, Nase, Ohr"]
    followed_by: Gynäkologie
    starts: [mon, 2027-01-05, {from: 2027-04-12, to: 2027-04-30}]
    no_start: [fri, 2027-01-04]
    aligned: true
    start_days: {min: 1, max: 2}
    spans_breaks: true
    uses: [Skills Lab]
    priority: -1
  - {name: Gynäkologie, days: 3, start_days: 2, requires: [Chirurgie]}
  - name: Hals, Nase, Ohr
    weeks: 1
    sites:
      - name: Nord
        capacity: 2
        min_load: 1
        changes: [{from: 2027-02-08, to: 2027-02-12, capacity: 1}]
      - Süd
  - {name: Ruht, days: 1, groups: [], starts: []}
electives:
  - {name: Wahlfach, practicals: [Gynäkologie, "Hals, Nase, Ohr"], take: 0}
fixed:
  - {group: "01", practical: Chirurgie, start: 2027-01-18}
  - {group: "1.10", practical: "Hals, Nase, Ohr", site: Süd}
wishes:
  - {group: "01", choices: [Gynäkologie, {practical: "Hals, Nase, Ohr", site: Nord}, Süd, Ruht]}
  - {group: "1.10", practical: "Hals, Nase, Ohr", choices: [Süd, Nord]}
  - {site: Nord, dates: [{from: 2027-05-31, to: 2027-06-04}], weight: -2}
  - {group: "NO", practical: Chirurgie, rank: 2}
aims: {idle_weeks: 2, site_changes: 1, even_load: 1, fairness: 3}
