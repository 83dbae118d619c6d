"""The calendar files and the spreadsheets of a weekly timetable."""
