# An instance for blockplan. Change it to your own, then run:
#
#     blockplan solve FILE --out site
#
# Only the periods, the groups, and each practical's name and length are required.
# Dates are year-month-day or 4.1.2027, and ranges include both ends.

title: Summer term 2027

calendar:
  periods:
    - {from: 2027-04-12, to: 2027-06-18}
  workdays: [mon, tue, wed, thu, fri]
  region: DE-BE                  # its public holidays are days off
  holidays: [2027-05-07]         # further days off: dates, or ranges as above
  # not_holidays: [2027-05-17]   # public holidays on which practicals take place

# Or just a number: `groups: 6` gives the groups 1 to 6.
groups:
  - A
  - B
  - C
  - D
  - E
  - {name: F, away: [{from: 2027-06-14, to: 2027-06-18}]}

# Rooms or teams that several practicals share.
resources:
  - {name: Skills Lab, capacity: 1}

practicals:
  - name: Internal Medicine
    weeks: 2                     # whole weeks, however many holidays they have
    capacity: 2                  # groups at once
    aligned: true                # groups start together or don't overlap

  - name: Surgery
    weeks: 2
    capacity: 2
    followed_by: Anaesthesia     # which starts on the next planning day
    changes:                     # other bounds for some dates
      - {from: 2027-04-12, to: 2027-04-16, capacity: 1}

  - name: Anaesthesia
    weeks: 1

  - name: Neurology
    weeks: 1
    capacity: 2
    after: [Internal Medicine]
    start_days: {max: 4}         # it starts on at most 4 different days
    # min_load: 1                # the fewest groups on every planning day
    # spans_breaks: true         # it may pause over whole weeks off

  - name: Emergency Medicine
    days: 3                      # planning days in a row
    starts: [mon, wed]           # weekdays, dates or ranges
    no_start: [2027-04-12]
    uses: [Skills Lab]

  - name: Ultrasound
    days: 2
    groups: [A, B, C]            # the others don't take it
    uses: [Skills Lab]

  # With the sites below:
  # - name: Dermatology
  #   weeks: 1
  #   sites: [{name: North, capacity: 1}, {name: South, capacity: 2}]
  # - {name: Radiology, weeks: 1, requires: [Internal Medicine]}

# What is already decided.
fixed:
  - {group: A, practical: Surgery, start: 2027-04-26}

# sites: [North, {name: South, max_per_group: 1}]

# Each group takes one of these practicals, not all.
# electives:
#   - {name: Elective, practicals: [Dermatology, Radiology], take: 1}

# With any wish or aim, blockplan looks for the best plan, not just for one.
# wishes:
#   - {group: A, choices: [Radiology, Dermatology]}
#   - {group: B, site: South, weight: -3}
# aims: {even_load: true, idle_weeks: 2, fairness: true}
