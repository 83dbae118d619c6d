"""Files as plain data, and the kinds of value and of record that such data is read into."""
