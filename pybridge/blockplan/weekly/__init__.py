"""The weekly timetable: courses that meet at the same time in each of their weeks."""
