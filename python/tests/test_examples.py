"""The cocotb example, and the code on the package's page of the manual."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

PROJECT = Path(__file__).parents[2]
EXAMPLE = PROJECT / "examples/cocotb/scoreboard.py"
SIMULATORS = ["icarus", "ghdl"]


def run(folder: Path, *arguments: "str | Path") -> "subprocess.CompletedProcess[str]":
    # Under pytest, cocotb's runner would report in another way.
    environment = {**os.environ, "COCOTB_RANDOM_SEED": "1"}
    del environment["PYTEST_CURRENT_TEST"]
    return subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        env=environment,
        stdout=subprocess.PIPE,
        text=True,
        check=False,
    )


@pytest.mark.parametrize("simulator", SIMULATORS)
def test_the_unit_passes_the_scoreboard(simulator: str, tmp_path: Path) -> None:
    ran = run(tmp_path, EXAMPLE, simulator)
    assert ran.returncode == 0, ran.stdout
    assert "TESTS=1 PASS=1" in ran.stdout


@pytest.mark.parametrize("simulator", SIMULATORS)
def test_another_scheme_fails_the_scoreboard(simulator: str, tmp_path: Path) -> None:
    wrong = tmp_path / EXAMPLE.name
    wrong.write_text(EXAMPLE.read_text().replace("Unit(SCHEME", "Unit('tree-plru'"))
    ran = run(tmp_path, wrong, simulator)
    assert ran.returncode == 1
    assert "AssertionError: cycle" in ran.stdout


def test_the_manuals_code_runs(tmp_path: Path) -> None:
    page = (PROJECT / "docs/python.md").read_text()
    blocks = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    assert blocks
    assert run(tmp_path, "-c", "\n".join(blocks)).returncode == 0
