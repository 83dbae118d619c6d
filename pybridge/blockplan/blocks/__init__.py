"""Block practicals: each group takes each practical for some days or weeks in a row."""
