# A term in which groups differ in size, so that wards count students rather than groups.
# All names and numbers are made up.

title: Bedside teaching, summer term
calendar:
  periods: [{from: 2027-04-05, to: 2027-06-25}]
  region: DE-BE

# A group takes as many seats as it has members.
groups:
  - name: A
    members: [Student A1, Student A2, Student A3, Student A4, Student A5, Student A6]
  - name: B
    members: [Student B1, Student B2, Student B3, Student B4, Student B5]
    leave: [{from: 2027-04-19, to: 2027-04-21}]
  - name: C
    members: [Student C1, Student C2, Student C3, Student C4]
  - name: D
    members: [Student D1, Student D2, Student D3, Student D4, Student D5, Student D6]
  - name: E
    members: [Student E1, Student E2, Student E3]
    leave: [fri]  # part time
  - name: F
    members: [Student F1, Student F2, Student F3, Student F4, Student F5]
  - name: G
    members: [Student G1, Student G2, Student G3, Student G4]
  - name: H
    members: [Student H1, Student H2, Student H3]
    done: [{practical: Surgery, site: North}]  # passed last term
  - name: I
    members: [Student I1, Student I2, Student I3, Student I4, Student I5, Student I6]
  - name: J
    members: [Student J1, Student J2, Student J3, Student J4]

# These bounds count all practicals at a hospital together.
sites:
  - {name: North, seats: 20}
  - {name: South, seats: 14}

resources:
  - {name: Skills Lab, seats: 12}

practicals:
  - name: Internal Medicine
    weeks: 2
    times: 2
    same_site: [Internal Medicine]  # both turns at one hospital
    sites: [{name: North, seats: 12}, {name: South, seats: 10}]
  - name: Surgery
    weeks: 2
    max_leave: 2
    sites:
      - {name: North, seats: 8}
      - name: South
        seats: 6
        changes: [{from: 2027-05-10, to: 2027-05-21, seats: 0}]  # the ward is rebuilt
  - {name: Paediatrics, weeks: 2, seats: 11}
  # The course is held only for two groups or more, each there on at least four days.
  - {name: Emergency Course, weeks: 1, min_to_run: 2, min_days: 4, uses: [Skills Lab]}

quotas:
  - name: Internal Medicine early
    practicals: [Internal Medicine]
    dates: [{from: 2027-04-05, to: 2027-05-14}]
    min: 1
