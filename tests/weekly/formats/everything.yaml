# Every field of a weekly instance, with names that a format could mistake for something else.
title: "Alles: 1/2"
calendar:
  periods: [{from: 2027-10-04, to: 2027-11-26}]
  workdays: [mon, tue, wed, sat]
  week_starts: sat
  region: AT
  holidays: [2027-10-18]
  not_holidays: [2027-10-26]
  timezone: Europe/Vienna
hours: {from: "07:30", to: "24:00", step: 10}
lunch: {from: "11:30", to: "14:30", minutes: 45}
sites: ["Mitte, Haus 1", Nord]
travel: [{between: ["Mitte, Haus 1", Nord], minutes: 30}]
groups:
  - {name: "01", size: 18, max_days: 3, max_minutes: 480, closed: [{days: [mon, wed], to: "09:00"}]}
  - {name: "NO", members: [{name: Student A, id: "7", email: a@example.org}]}
  - "=1+1"
teachers:
  - {name: "Staff; north", max_days: 0, max_minutes: 90, closed: [{from: "13:00"}, {days: [sat]}]}
  - odd
rooms:
  - {name: "1.10", seats: 0, site: Nord, closed: [{days: [tue], from: "08:00", to: "09:00"}, {}]}
  - Hörsaal
courses:
  - name: Lecture
    minutes: 90
    meetings: 2
    groups: ["01", "NO"]
    teachers: ["Staff; north", odd]
    size: 0
    weeks: [1, 2, 3, 7]
    rooms: ["1.10"]
    times: [{to: "13:00"}]
    closed: [{days: [], from: "09:00", to: "10:00"}]
    days_apart: 2
    parallel: 0
    spread: 2
  - {name: Seminar, minutes: 45, classes: each, after: [Lecture], weeks: {one_of: [odd, [7]]}}
  - name: Ward
    minutes: 135
    rooms: []
    site: Nord
    times: []
    weeks: {one_of: [even]}
    classes: [["01", "NO"], [], {groups: ["=1+1"], teachers: [], size: 3, weeks: [2]}, {size: 5}]
  - {name: Nobody's, minutes: 5, groups: [], classes: [], weeks: []}
fixed: [{course: Seminar, class: 2, day: mon, start: "08:10", room: Hörsaal}]
wishes:
  - {course: Lecture, group: "01", teacher: odd, room: "1.10", times: [{days: [sat]}], weight: -2}
  - {}
aims: {gaps: 1, isolated: 2, days: 3, spread: 4, room_changes: 5, overfull: 0}
