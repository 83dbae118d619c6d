# Every field that everything.yaml lacks, at least once.
title: Alles, was geht
calendar:
  periods: [{from: 2027-07-04, to: 2028-06-29}]
  workdays: [sun, mon, tue, wed, thu]
  week_starts: sun
groups:
  - name: "01"
    members: ["1.10", {name: Ruht, id: "NO", email: Wahlfach}, {name: Nord, id: Skills Lab}]
    size: 4
    leave: [tue, {from: 2027-11-07, to: 2027-11-18}]
    done: [Chirurgie, Chirurgie, {practical: "Hals, Nase, Ohr", site: Nord}]
  - {name: "NO", members: ["01"]}
sites:
  - name: Nord
    capacity: 6
    min_load: 1
    seats: 30
    min_to_run: 2
    changes: [{from: 2027-08-01, to: 2027-08-05, seats: 0, min_load: 0}]
  - Süd
resources: [{name: Skills Lab, seats: 12, min_to_run: 2}]
practicals:
  - name: Chirurgie
    weeks: 4
    times: {min: 3, max: 5}
    seats: 12
    min_to_run: 2
    max_leave: 0
    apart: [{practical: Chirurgie, weeks: 4}, {practical: "Hals, Nase, Ohr", days: 0}]
  - name: Hals, Nase, Ohr
    months: 2
    times: {min: 1}
    min_days: 38
    sites: [{name: Nord, seats: 8, min_to_run: 2}, Süd]
  - name: Gynäkologie
    days: 5
    times: 2
    same_site: ["Hals, Nase, Ohr", Gynäkologie]
    followed_by: [Chirurgie, "Hals, Nase, Ohr"]
    sites: [Nord, Süd]
  - name: Visite
    days: 1
    place: Haus 4
    time: "7:30"
    contact: Ruht
    info: Kittel, Namensschild
    sites: [{name: Nord, place: "01", time: 8 bis 12, contact: Sekretariat, info: "NO"}]
quotas:
  - {name: Wahlfach, practicals: [Chirurgie, Gynäkologie], count: weeks, window: 16, max: 12}
  - {name: Ruht, groups: ["01"], sites: [Nord], dates: [{from: 2027-07-04, to: 2027-10-21}], min: 1}
  - {name: Süd, groups: [], sites: [], min: 0}
fixed:
  - {group: "01", practical: Gynäkologie, start: 2027-07-04}
  - {group: "01", practical: Gynäkologie, start: 2027-09-05}
