# A weekly timetable for blockplan. Change it to your own, then run:
#
#     blockplan solve FILE --out site
#
# Only the periods, the hours, the groups, and each course's name and minutes are required.

title: Summer term 2027

calendar:
  periods:
    - {from: 2027-04-12, to: 2027-07-16}
  region: DE-BE                  # gives the public holidays and the time zone

# Meetings start every 15 minutes from 08:00, and are over by 18:00.
hours: {from: "08:00", to: "18:00", step: 15}
lunch: {from: "11:30", to: "14:00", minutes: 45}

sites: [Campus, Hospital]
travel:
  - {between: [Campus, Hospital], minutes: 30}

groups:
  - {name: A, size: 18}
  - {name: B, size: 20}
  - {name: C, size: 19, closed: [{days: [wed], from: "13:00"}]}

teachers:
  - {name: Anatomy staff, max_days: 3}
  - {name: Physiology staff, closed: [{days: [fri]}]}

rooms:
  - {name: Lecture hall, seats: 120, site: Campus}
  - {name: Seminar room, seats: 20, site: Campus}

courses:
  - name: Anatomy lecture        # all groups meet together, in a room that seats them
    minutes: 90
    meetings: 2                  # in each week
    days_apart: 2
    teachers: [Anatomy staff]
    times: [{to: "13:00"}]       # mornings only

  - name: Anatomy seminar
    minutes: 90
    classes: each                # a class for each group; or list them, as in [[A, B], [C]]
    teachers: [Anatomy staff]
    rooms: [Seminar room]
    after: [Anatomy lecture]     # later in the week than its first meeting

  - name: Physiology lab
    minutes: 135
    classes: each
    teachers: [Physiology staff]
    weeks: {one_of: [odd, even]} # every other week; or numbers, as in [1, 2, 3]

  - name: Bedside teaching
    minutes: 120
    classes: each
    parallel: 1                  # one class at a time
    rooms: []                    # it needs no room
    site: Hospital

fixed:
  - {course: Anatomy lecture, day: mon, start: "08:15"}

# With wishes or aims, plans get a score, and the search goes on to improve it.
# wishes:
#   - {group: A, times: [{days: [fri]}], weight: -2}
# aims: {gaps: 1, days: 2}
