# Three hospitals, electives, ranked choices and aims. All of it is made up.

title: "Clinical placements, summer 2027"
calendar:
  periods: [{from: 2027-04-05, to: 2027-07-16}]
  region: DE-NW
groups:
  - S01
  - S02
  - S03
  - {name: S04, away: [{from: 2027-05-10, to: 2027-05-14}]}
  - S05
  - S06
  - S07
  - S08
  - S09
  - S10
  - {name: S11, barred: [Lakeside], site_changes: 4}
  - S12
  - S13
  - S14
  - S15
  - S16
  - {name: S17, barred: [{site: University Hospital, practical: Surgery}]}
  - S18
  - S19
  - S20
  - S21
  - S22
  - S23
  - S24
  - {name: S25, take: {Electives: 1}}
  - S26
  - S27
  - S28
  - S29
  - S30
  - S31
  - S32
  - S33
  - S34
  - S35
  - S36
sites:
  - University Hospital
  - North Clinic
  - {name: Lakeside, max_per_group: 2}
practicals:
  - name: Internal Medicine
    weeks: 3
    sites:
      - {name: University Hospital, capacity: 5}
      - {name: North Clinic, capacity: 3}
      - {name: Lakeside, capacity: 2}
  - name: Surgery
    weeks: 3
    sites:
      - {name: University Hospital, capacity: 5}
      - name: North Clinic
        capacity: 3
        changes: [{from: 2027-06-07, to: 2027-06-11, capacity: 1}]
      - {name: Lakeside, capacity: 2}
  - name: Paediatrics
    weeks: 2
    sites: [{name: University Hospital, capacity: 4}, {name: North Clinic, capacity: 3}]
  - name: Psychiatry
    weeks: 2
    sites: [{name: University Hospital, capacity: 3}, {name: Lakeside, capacity: 4}]
  - name: Dermatology
    weeks: 1
    sites: [{name: University Hospital, capacity: 1}, {name: North Clinic, capacity: 1}]
  - {name: Ophthalmology, weeks: 1, sites: [{name: University Hospital, capacity: 2}]}
  - name: Radiology
    weeks: 1
    sites: [{name: University Hospital, capacity: 1}, {name: Lakeside, capacity: 1}]
  - name: Intensive Care
    weeks: 2
    requires: [Internal Medicine]
    sites: [{name: University Hospital, capacity: 2}, {name: North Clinic, capacity: 1}]
electives:
  - {name: Electives, practicals: [Dermatology, Ophthalmology, Radiology, Intensive Care], take: 2}
wishes:
  - {group: S01, choices: [Intensive Care, Ophthalmology, Dermatology]}
  - {group: S02, choices: [Radiology, Intensive Care, Ophthalmology]}
  - {group: S03, choices: [Radiology, Dermatology, Intensive Care]}
  - {group: S04, choices: [Radiology, Intensive Care, Dermatology]}
  - {group: S05, choices: [Intensive Care, Radiology, Dermatology]}
  - {group: S06, choices: [Ophthalmology, Intensive Care, Radiology]}
  - {group: S07, choices: [Ophthalmology, Dermatology, Radiology]}
  - {group: S08, choices: [Dermatology, Intensive Care, Radiology]}
  - {group: S09, choices: [Radiology, Ophthalmology, Intensive Care]}
  - {group: S10, choices: [Radiology, Intensive Care, Ophthalmology]}
  - {group: S11, choices: [Ophthalmology, Radiology, Dermatology]}
  - {group: S12, choices: [Dermatology, Radiology, Intensive Care]}
  - {group: S13, choices: [Intensive Care, Ophthalmology, Radiology]}
  - {group: S14, choices: [Radiology, Intensive Care, Dermatology]}
  - {group: S15, choices: [Dermatology, Intensive Care, Radiology]}
  - {group: S16, choices: [Ophthalmology, Radiology, Intensive Care]}
  - {group: S17, choices: [Radiology, Ophthalmology, Dermatology]}
  - {group: S18, choices: [Radiology, Intensive Care, Dermatology]}
  - {group: S19, choices: [Intensive Care, Radiology, Dermatology]}
  - {group: S20, choices: [Radiology, Intensive Care, Dermatology]}
  - {group: S21, choices: [Radiology, Ophthalmology, Dermatology]}
  - {group: S22, choices: [Dermatology, Radiology, Ophthalmology]}
  - {group: S23, choices: [Dermatology, Radiology, Ophthalmology]}
  - {group: S24, choices: [Radiology, Intensive Care, Dermatology]}
  - {group: S25, choices: [Intensive Care, Dermatology, Radiology]}
  - {group: S26, choices: [Radiology, Dermatology, Ophthalmology]}
  - {group: S27, choices: [Radiology, Ophthalmology, Intensive Care]}
  - {group: S28, choices: [Dermatology, Intensive Care, Radiology]}
  - {group: S29, choices: [Intensive Care, Radiology, Dermatology]}
  - {group: S30, choices: [Radiology, Intensive Care, Ophthalmology]}
  - {group: S31, choices: [Radiology, Dermatology, Ophthalmology]}
  - {group: S32, choices: [Dermatology, Ophthalmology, Radiology]}
  - {group: S33, choices: [Radiology, Ophthalmology, Intensive Care]}
  - {group: S34, choices: [Radiology, Dermatology, Ophthalmology]}
  - {group: S35, choices: [Radiology, Ophthalmology, Intensive Care]}
  - {group: S36, choices: [Ophthalmology, Dermatology, Radiology]}
  - {group: S01, practical: Surgery, choices: [North Clinic, Lakeside]}
  - {group: S03, practical: Surgery, choices: [North Clinic, Lakeside]}
  - {group: S05, practical: Surgery, choices: [University Hospital, Lakeside]}
  - {group: S07, practical: Surgery, choices: [University Hospital, North Clinic]}
  - {group: S09, practical: Surgery, choices: [Lakeside, North Clinic]}
  - {group: S11, practical: Surgery, choices: [North Clinic, University Hospital]}
  - {group: S13, practical: Surgery, choices: [Lakeside, University Hospital]}
  - {group: S15, practical: Surgery, choices: [University Hospital, North Clinic]}
  - {group: S17, practical: Surgery, choices: [University Hospital, Lakeside]}
  - {group: S19, practical: Surgery, choices: [Lakeside, North Clinic]}
  - {group: S21, practical: Surgery, choices: [Lakeside, University Hospital]}
  - {group: S23, practical: Surgery, choices: [Lakeside, North Clinic]}
  - {group: S25, practical: Surgery, choices: [Lakeside, North Clinic]}
  - {group: S27, practical: Surgery, choices: [University Hospital, North Clinic]}
  - {group: S29, practical: Surgery, choices: [University Hospital, North Clinic]}
  - {group: S31, practical: Surgery, choices: [Lakeside, University Hospital]}
  - {group: S33, practical: Surgery, choices: [Lakeside, University Hospital]}
  - {group: S35, practical: Surgery, choices: [University Hospital, North Clinic]}
  - {group: S05, dates: [{from: 2027-07-12, to: 2027-07-16}], weight: -6}
  - {group: S21, site: Lakeside, weight: 4}
  - {group: S30, site: North Clinic, weight: -4}
aims:
  idle_weeks: 1
  site_changes: 1
  fairness: 2
