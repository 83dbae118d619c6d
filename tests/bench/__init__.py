"""The benchmarks. `python -m bench --help` lists them, and docs/benchmarks.md gives the method."""
