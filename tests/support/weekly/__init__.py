"""Tiny weekly instances and a brute force for them, both on the plain data of a JSON file."""
