# The third semester of a medical faculty. It is invented: no faculty teaches exactly this.
# Its shape follows the paper: lectures for all, then seminars and practical classes in groups of
# up to 20, on two campuses.

title: Medicine, third semester

calendar:
  periods:
    - {from: 2027-10-18, to: 2027-12-17}
    - {from: 2028-01-03, to: 2028-02-04}
  region: DE-BE
  holidays: [2027-12-01]         # the faculty's open day

hours: {from: "08:00", to: "18:00", step: 15}
lunch: {from: "11:30", to: "14:30", minutes: 45}

sites: [Campus, Hospital]
travel:
  - {between: [Campus, Hospital], minutes: 30}

groups:
  - {name: G01, size: 17, max_minutes: 450}
  - {name: G02, size: 18, max_minutes: 450}
  - {name: G03, size: 16, max_minutes: 450}
  - {name: G04, size: 19, max_minutes: 450}
  - {name: G05, size: 19, max_minutes: 450}
  - {name: G06, size: 17, max_minutes: 450}
  - {name: G07, size: 16, max_minutes: 450}
  - {name: G08, size: 16, max_minutes: 450}
  - {name: G09, size: 16, max_minutes: 450}
  - {name: G10, size: 19, max_minutes: 450}
  - {name: G11, size: 20, max_minutes: 450}
  - {name: G12, size: 18, max_minutes: 450}
  - {name: G13, size: 16, max_minutes: 450}
  - {name: G14, size: 17, max_minutes: 450}
  - {name: G15, size: 20, max_minutes: 450}
  - {name: G16, size: 20, max_minutes: 450}
  - {name: G17, size: 18, max_minutes: 450}
  - {name: G18, size: 18, max_minutes: 450}
  - {name: G19, size: 17, max_minutes: 450}
  - {name: G20, size: 16, max_minutes: 450}

teachers:
  - {name: Anatomy chair, closed: [{days: [fri]}]}
  - {name: Physiology chair, max_days: 2}
  - {name: Biochemistry chair, closed: [{days: [mon]}]}
  - Psychology chair
  - Dissection team
  - {name: Physiology tutor 1, max_days: 3}
  - {name: Physiology tutor 2, max_days: 3}
  - Physiology tutor 3
  - Physiology tutor 4
  - {name: Biochemistry tutor 1, closed: [{days: [wed], from: "12:00"}]}
  - Biochemistry tutor 2
  - Biochemistry tutor 3
  - Biochemistry tutor 4

rooms:
  - {name: Main lecture hall, seats: 420, site: Campus}
  - {name: Anatomy theatre, seats: 380, site: Campus, closed: [{days: [thu]}]}
  - {name: Dissection hall, seats: 100, site: Campus}
  - {name: Microscopy room, seats: 80, site: Campus}
  - {name: Teaching lab 1, seats: 40, site: Campus}
  - {name: Teaching lab 2, seats: 40, site: Campus}
  - {name: Seminar room 1, seats: 20, site: Campus}
  - {name: Seminar room 2, seats: 20, site: Campus}
  - {name: Seminar room 3, seats: 20, site: Campus}
  - {name: Seminar room 4, seats: 24, site: Campus}
  - {name: Seminar room 5, seats: 24, site: Campus, closed: [{days: [fri], from: "13:00"}]}
  - {name: Skills lab 1, seats: 20, site: Hospital}
  - {name: Skills lab 2, seats: 20, site: Hospital}

courses:
  # Lectures, for all groups together and in the morning.
  - name: Anatomy lecture
    minutes: 90
    meetings: 2
    days_apart: 2
    teachers: [Anatomy chair]
    rooms: [Anatomy theatre]
    times: &mornings [{to: "12:00"}]
  - name: Physiology lecture
    minutes: 90
    meetings: 2
    days_apart: 2
    teachers: [Physiology chair]
    rooms: [Main lecture hall]
    times: *mornings
  - name: Biochemistry lecture
    minutes: 90
    meetings: 2
    days_apart: 1
    teachers: [Biochemistry chair]
    rooms: [Main lecture hall]
    times: *mornings
  - name: Medical psychology
    minutes: 90
    teachers: [Psychology chair]
    rooms: [Main lecture hall]
    times: *mornings

  # Practical classes, for several groups at a time.
  - name: Dissection
    minutes: 150
    classes: [[G01, G02, G03, G04, G05], [G06, G07, G08, G09, G10],
              [G11, G12, G13, G14, G15], [G16, G17, G18, G19, G20]]
    teachers: [Dissection team]
    rooms: [Dissection hall]
    after: [Anatomy lecture]
  - name: Histology
    minutes: 90
    classes: [[G01, G02, G03, G04], [G05, G06, G07, G08], [G09, G10, G11, G12],
              [G13, G14, G15, G16], [G17, G18, G19, G20]]
    rooms: [Microscopy room]
  - name: Physiology lab
    minutes: 180
    classes: &pairs [[G01, G02], [G03, G04], [G05, G06], [G07, G08], [G09, G10],
                     [G11, G12], [G13, G14], [G15, G16], [G17, G18], [G19, G20]]
    rooms: [Teaching lab 1]
    weeks: {one_of: [odd, even]}
  - name: Biochemistry lab
    minutes: 180
    classes: *pairs
    rooms: [Teaching lab 2]
    weeks: {one_of: [odd, even]}

  # Seminars and clinical teaching, for each group by itself.
  - name: Physiology seminar
    minutes: 90
    rooms: &seminar_rooms [Seminar room 1, Seminar room 2, Seminar room 3, Seminar room 4,
                           Seminar room 5]
    after: [Physiology lecture]
    classes:
      - {groups: [G01], teachers: [Physiology tutor 1]}
      - {groups: [G02], teachers: [Physiology tutor 1]}
      - {groups: [G03], teachers: [Physiology tutor 1]}
      - {groups: [G04], teachers: [Physiology tutor 1]}
      - {groups: [G05], teachers: [Physiology tutor 1]}
      - {groups: [G06], teachers: [Physiology tutor 2]}
      - {groups: [G07], teachers: [Physiology tutor 2]}
      - {groups: [G08], teachers: [Physiology tutor 2]}
      - {groups: [G09], teachers: [Physiology tutor 2]}
      - {groups: [G10], teachers: [Physiology tutor 2]}
      - {groups: [G11], teachers: [Physiology tutor 3]}
      - {groups: [G12], teachers: [Physiology tutor 3]}
      - {groups: [G13], teachers: [Physiology tutor 3]}
      - {groups: [G14], teachers: [Physiology tutor 3]}
      - {groups: [G15], teachers: [Physiology tutor 3]}
      - {groups: [G16], teachers: [Physiology tutor 4]}
      - {groups: [G17], teachers: [Physiology tutor 4]}
      - {groups: [G18], teachers: [Physiology tutor 4]}
      - {groups: [G19], teachers: [Physiology tutor 4]}
      - {groups: [G20], teachers: [Physiology tutor 4]}
  - name: Biochemistry seminar
    minutes: 90
    rooms: *seminar_rooms
    classes:
      - {groups: [G01], teachers: [Biochemistry tutor 1]}
      - {groups: [G02], teachers: [Biochemistry tutor 1]}
      - {groups: [G03], teachers: [Biochemistry tutor 1]}
      - {groups: [G04], teachers: [Biochemistry tutor 1]}
      - {groups: [G05], teachers: [Biochemistry tutor 1]}
      - {groups: [G06], teachers: [Biochemistry tutor 2]}
      - {groups: [G07], teachers: [Biochemistry tutor 2]}
      - {groups: [G08], teachers: [Biochemistry tutor 2]}
      - {groups: [G09], teachers: [Biochemistry tutor 2]}
      - {groups: [G10], teachers: [Biochemistry tutor 2]}
      - {groups: [G11], teachers: [Biochemistry tutor 3]}
      - {groups: [G12], teachers: [Biochemistry tutor 3]}
      - {groups: [G13], teachers: [Biochemistry tutor 3]}
      - {groups: [G14], teachers: [Biochemistry tutor 3]}
      - {groups: [G15], teachers: [Biochemistry tutor 3]}
      - {groups: [G16], teachers: [Biochemistry tutor 4]}
      - {groups: [G17], teachers: [Biochemistry tutor 4]}
      - {groups: [G18], teachers: [Biochemistry tutor 4]}
      - {groups: [G19], teachers: [Biochemistry tutor 4]}
      - {groups: [G20], teachers: [Biochemistry tutor 4]}
  - name: Case discussion
    minutes: 90
    classes: each
    rooms: *seminar_rooms
  - name: Examination course
    minutes: 120
    classes: each
    rooms: [Skills lab 1, Skills lab 2]
    weeks: {one_of: [[1, 2, 3, 4, 5, 6, 7], [8, 9, 10, 11, 12, 13, 14]]}
  - name: Ward teaching
    minutes: 120
    classes: each
    parallel: 3
    rooms: []
    site: Hospital
    weeks: {one_of: [[1, 2, 3, 4, 5, 6, 7], [8, 9, 10, 11, 12, 13, 14]]}

fixed:
  - {course: Anatomy lecture, day: mon, start: "08:15"}

wishes:
  - {times: [{days: [fri], from: "14:00"}], weight: -4}
aims: {gaps: 1}
