"""The timetable editor: a web server on this machine, as a thin caller of `Draft`."""
