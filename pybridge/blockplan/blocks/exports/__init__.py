"""The plan as calendars and spreadsheets, and from spreadsheets back."""
