"""The editor: a web server on this machine for one draft, of whichever kind of timetable.

A kind supplies an `Editing`, which editing.py describes.
"""
