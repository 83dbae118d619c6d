"""The weekly timetable in the editor, on the frame in blockplan/editor/."""
