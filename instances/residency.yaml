# A year of an internal medicine residency, in 13 blocks of four weeks.
#
# Published, in the scheduler ashaar0509/medical-rotation-scheduling on GitHub: 183 residents on
# five levels, the 13 blocks, how often each level takes each rotation, the least staffing, and the
# limits on blocks in a row.
# Assumed: the names and the dates. Its leave, batch borders and wishes are left out.

title: Internal medicine residency
calendar:
  periods: [{from: 2027-01-04, to: 2027-12-31}]

# Each resident is planned alone. The letter is the level.
groups: [
  A01, A02, A03, A04, A05, A06, A07, A08, A09, A10, A11, A12, A13, A14, A15, A16, A17, A18, A19,
  A20, A21, A22, A23, A24, A25, A26, A27, A28, A29, A30, A31, A32, A33, A34, A35, A36, A37, A38,
  A39, A40, A41, A42, A43, A44, A45, A46, A47, A48, A49, A50,
  B01, B02, B03, B04, B05, B06, B07, B08, B09, B10, B11, B12, B13, B14, B15, B16, B17, B18, B19,
  B20, B21, B22, B23, B24, B25, B26, B27, B28, B29, B30, B31, B32, B33, B34, B35, B36, B37, B38,
  B39, B40, B41, B42, B43, B44, B45, B46, B47,
  C01, C02, C03, C04, C05, C06, C07, C08, C09, C10, C11, C12, C13, C14, C15, C16, C17, C18, C19,
  C20, C21, C22, C23, C24, C25, C26, C27, C28, C29, C30, C31, C32, C33, C34, C35, C36, C37,
  D01, D02, D03, D04, D05, D06, D07, D08, D09, D10, D11, D12, D13, D14, D15, D16, D17, D18, D19,
  D20, D21, D22, D23, D24, D25, D26, D27, D28, D29, D30, D31, D32, D33, D34, D35, D36, D37, D38,
  D39, D40, D41, D42, D43, D44, D45,
  E01, E02, E03, E04]

# Duties that the residents of several rotations cover together.
resources:
  - {name: Float, min_load: 10}
  - {name: Call, min_load: 10}

# What the rotations share: `<<: *block` copies it in.
x-block: &block
  weeks: 4
  starts: [
    2027-01-04, 2027-02-01, 2027-03-01, 2027-03-29, 2027-04-26, 2027-05-24, 2027-06-21,
    2027-07-19, 2027-08-16, 2027-09-13, 2027-10-11, 2027-11-08, 2027-12-06]

# `times` holds for all who take a rotation, and the quotas narrow it for single levels.
practicals:
  - name: Wards
    <<: *block
    groups: A01-A50; E01-E04
    times: {min: 3, max: 7}
    min_load: 20
    changes:
      - {from: 2027-02-01, to: 2027-02-26, min_load: 25}
      - {from: 2027-03-29, to: 2027-12-31, capacity: 20}
  - name: Acute
    <<: *block
    groups: A01-A50; B01-B47; C01-C37; E01-E04
    times: {min: 1, max: 4}
    min_load: 11
  - name: Heart
    <<: *block
    groups: A01-A50; B01-B47; C01-C37
    times: {min: 0, max: 2}
    min_load: 11
  - {name: Infection, <<: *block, groups: A01-A50, times: {min: 1, max: 2}}
  - {name: Hormones, <<: *block, groups: A01-A50, times: {min: 1, max: 2}, uses: [Float]}
  - name: Senior
    <<: *block
    groups: B01-B47; C01-C37
    times: {min: 1, max: 2}
    min_load: 10
    capacity: 10
    apart: [{practical: Senior, weeks: 4}]
  - {name: HeartICU, <<: *block, groups: B01-B47, times: 2, min_load: 7}
  - {name: ICU, <<: *block, groups: B01-B47; E01-E04, times: {min: 1, max: 2}, min_load: 7}
  - {name: Kidney, <<: *block, groups: B01-B47, times: {min: 1, max: 2}, uses: [Float]}
  - {name: Nerves, <<: *block, groups: B01-B47, times: 1}
  - {name: Elderly, <<: *block, groups: B01-B47, times: 1}
  - {name: North, <<: *block, groups: B01-B47; D01-D45, times: {min: 0, max: 2}, min_load: 6}
  - {name: Clinic, <<: *block, groups: B01-B47; C01-C37, times: 1, min_load: 6}
  - {name: Cancer, <<: *block, groups: C01-C37; D01-D45, times: {min: 0, max: 1}, min_load: 5}
  - {name: Blood, <<: *block, groups: C01-C37; D01-D45, times: {min: 0, max: 1}, min_load: 5}
  - {name: South, <<: *block, groups: C01-C37; D01-D45, times: {min: 1, max: 2}, min_load: 9}
  - {name: Gut, <<: *block, groups: C01-C37, times: 2, uses: [Call]}
  - {name: Lung, <<: *block, groups: C01-C37, times: 2, uses: [Call]}
  - {name: Joints, <<: *block, groups: C01-C37; E01-E04, times: 1}
  - {name: Emergency, <<: *block, groups: C01-C37; E01-E04, times: {min: 0, max: 2}}
  - {name: Consults, <<: *block, groups: C01-C37; D01-D45, times: {min: 0, max: 5}, min_load: 10}
  - {name: Lead, <<: *block, groups: D01-D45, times: {min: 5, max: 6}, min_load: 20, capacity: 20}
  - {name: Transfer, groups: E01-E04, weeks: 4, times: 2, starts: [2027-11-08, 2027-12-06]}

quotas:
  - {name: No block free, min: 13}
  - {name: "Wards, level A", groups: A01-A50, practicals: [Wards], min: 4, max: 7}
  - {name: "Wards, level E", groups: E01-E04, practicals: [Wards], min: 3, max: 3}
  - {name: "Acute, level A", groups: A01-A50, practicals: [Acute], min: 1, max: 2}
  - {name: "Acute, level B", groups: B01-B47, practicals: [Acute], min: 1, max: 2}
  - {name: "Acute, level C", groups: C01-C37, practicals: [Acute], min: 1, max: 1}
  - {name: "Acute, level E", groups: E01-E04, practicals: [Acute], min: 4, max: 4}
  - {name: "Heart, level A", groups: A01-A50, practicals: [Heart], min: 2, max: 2}
  - {name: "Heart, level B", groups: B01-B47, practicals: [Heart], min: 1, max: 1}
  - {name: "Heart, level C", groups: C01-C37, practicals: [Heart], min: 0, max: 1}
  - {name: "Senior, level C", groups: C01-C37, practicals: [Senior], min: 2, max: 2}
  - {name: "ICU, level B", groups: B01-B47, practicals: [ICU], min: 2, max: 2}
  - {name: "ICU, level E", groups: E01-E04, practicals: [ICU], min: 1, max: 1}
  - {name: "North, level B", groups: B01-B47, practicals: [North], min: 0, max: 1}
  - {name: "North, level D", groups: D01-D45, practicals: [North], min: 1, max: 2}
  - {name: "Cancer, level C", groups: C01-C37, practicals: [Cancer], min: 1, max: 1}
  - {name: "Blood, level C", groups: C01-C37, practicals: [Blood], min: 1, max: 1}
  - {name: "South, level C", groups: C01-C37, practicals: [South], min: 1, max: 1}
  - {name: "Emergency, level C", groups: C01-C37, practicals: [Emergency], min: 0, max: 1}
  - {name: "Emergency, level E", groups: E01-E04, practicals: [Emergency], min: 2, max: 2}
  - {name: "Consults, level C", groups: C01-C37, practicals: [Consults], min: 0, max: 1}
  - {name: "Consults, level D", groups: D01-D45, practicals: [Consults], min: 3, max: 5}
  - name: Level A begins on the wards
    groups: A01-A50
    practicals: [Wards]
    dates: [{from: 2027-01-04, to: 2027-01-29}]
    min: 1
  - name: Level B is not senior at once
    groups: B01-B47
    practicals: [Senior]
    dates: [{from: 2027-01-04, to: 2027-01-29}]
    max: 0
  - name: Level E begins with three ward blocks
    groups: E01-E04
    practicals: [Wards]
    dates: [{from: 2027-01-04, to: 2027-03-26}]
    min: 3
  - {name: Emergency or consults, groups: C01-C37, practicals: [Emergency, Consults], min: 1}
  - {name: Five ward blocks running at most, practicals: [Wards], count: weeks, window: 24, max: 20}
