"""Workbooks as rows of cells, whatever they are about."""
