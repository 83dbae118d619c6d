title: Frühjahr 2027
calendar:
  periods: [{from: 2027-03-08, to: 2027-04-02}, {from: 2027-04-19, to: 2027-05-14}]
  workdays: [mon, tue, wed, thu, fri, sat]
  region: DE-BE
  holidays: [2027-05-07, {from: 2027-04-23, to: 2027-04-24}]
  not_holidays: [2027-03-08]
groups:
  - "01"
  - B
  - name: "NO"
    away: [{from: 2027-04-19, to: 2027-04-21}]
    barred: [Ost, {site: Nord, practical: "Hals, Nase, Ohr"}]
    take: {Wahlfach: 2}
    idle_weeks: 0
    site_changes: 3
sites:
  - Nord
  - {name: Süd, max_per_group: 2}
  - Ost
resources:
  - name: Skills Lab
    capacity: 2
    min_load: 1
    changes: [{from: 2027-03-15, to: 2027-05-14, min_load: 0}]
practicals:
  - name: Chirurgie
    weeks: 2
    capacity: 2
    changes: [{from: 2027-05-10, to: 2027-05-14, capacity: 0}]
    groups: ["01", "NO"]
    after: ["Hals, Nase, Ohr"]
    followed_by: Gynäkologie
    starts: [mon, 2027-03-30]
    no_start: [fri, 2027-03-08]
    aligned: true
    start_days: {min: 1, max: 2}
    spans_breaks: true
    uses: [Skills Lab]
    priority: -1
  - {name: Gynäkologie, days: 3, requires: [Chirurgie], sites: [Süd, Ost]}
  - name: "Hals, Nase, Ohr"
    weeks: 1
    min_load: 1
    changes: [{from: 2027-03-15, to: 2027-05-14, min_load: 0}]
    uses: [Skills Lab]
    sites:
      - name: Nord
        capacity: 1
        min_load: 1
        changes: [{from: 2027-03-15, to: 2027-05-14, min_load: 0}]
      - Süd
electives:
  - {name: Wahlfach, practicals: [Gynäkologie, "Hals, Nase, Ohr"]}
fixed:
  - {group: "01", practical: Chirurgie, start: 2027-03-22}
  - {group: "NO", practical: Gynäkologie, site: Süd}
wishes:
  - {group: "01", choices: [Gynäkologie, {practical: "Hals, Nase, Ohr", site: Nord}]}
  - {group: B, practical: "Hals, Nase, Ohr", choices: [Süd, Nord]}
  - {site: Nord, dates: [{from: 2027-05-10, to: 2027-05-14}], weight: -2}
  - {group: "NO", practical: Chirurgie, rank: 2}
aims:
  idle_weeks: 2
  site_changes: 1
  even_load: 1
  fairness: 3
