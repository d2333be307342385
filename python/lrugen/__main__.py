"""The `lrugen` command."""

import sys

from ._lrugen import run_command


def main() -> int:
    return run_command(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
