"""`python -m blockplan` is the `blockplan` command."""

from blockplan.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
