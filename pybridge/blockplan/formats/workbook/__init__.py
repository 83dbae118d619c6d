"""An instance as an .xlsx workbook, with a sheet for each table."""
