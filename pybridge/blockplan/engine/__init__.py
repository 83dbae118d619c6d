"""The way to SWI-Prolog: getting it, starting it, and calling it."""
