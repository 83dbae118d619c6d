"""The site of a weekly timetable."""
