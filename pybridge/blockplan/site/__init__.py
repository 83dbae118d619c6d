"""The static site for readers."""
