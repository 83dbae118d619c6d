"""A plan laid out for readers, and the pages that show it."""
