"""What all drafts have, of whichever kind of timetable: decisions, a history and a file."""
