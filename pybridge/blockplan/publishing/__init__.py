"""What any published timetable needs: templates, file names, calendars and the folder."""
