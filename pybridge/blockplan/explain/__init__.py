"""What every kind of timetable needs to explain a verdict: asking Prolog, phrases and a report."""
