"""Block practicals in the editor, as a thin caller of `Draft`."""
