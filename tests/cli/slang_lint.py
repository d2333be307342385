"""Compile Verilog files in slang with its extra warnings on, and fail on any diagnostic."""

import shlex
import sys

from pyslang.driver import Driver


def is_clean(files: list[str]) -> bool:
    driver = Driver()
    driver.addStandardArgs()
    flags = ["-Wextra", "-Werror", "--error-limit=0"]
    return bool(
        driver.parseCommandLine(shlex.join(["slang", *flags, *files]))
        and driver.processOptions()
        and driver.parseAllSources()
        and driver.runFullCompilation(quiet=True)
    )


if __name__ == "__main__":
    sys.exit(0 if is_clean(sys.argv[1:]) else 1)
