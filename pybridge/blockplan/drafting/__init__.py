"""What all drafts have, of whichever kind of timetable: a history, a file and limited searches."""
