"""`generate` and `Unit` give what the command gives."""

import json
import os
import re
import subprocess
from pathlib import Path
from typing import Any

import pytest

import lrugen

LICENCE = Path(os.path.relpath(Path(__file__).parents[2] / "LICENSE"))


def command(line: str) -> "subprocess.CompletedProcess[str]":
    words = ["lrugen", *line.split()]
    return subprocess.run(words, capture_output=True, text=True, check=False)


def test_the_package_is_the_installed_wheel() -> None:
    assert (Path(lrugen.__file__).parent / "py.typed").is_file()
    assert Path(lrugen.__file__).parents[1] != Path(__file__).parents[1]
    assert command("--version").stdout.split() == ["lrugen", lrugen.__version__]


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({}, ""),
        ({"lock": False, "sets": None}, ""),
        (
            {"empty_first": True, "reset": "async-low"},
            "--empty-first --reset async-low",
        ),
        (
            {"sets": 8, "storage": "ram", "name": "l2"},
            "--sets 8 --storage ram --name l2",
        ),
        (
            {"language": "vhdl", "port": {"way": "used", "hit": "found"}},
            "--language vhdl --port way=used --port hit=found",
        ),
        (
            {"port_style": "lowrisc", "port": ["clk=clock"], "header": LICENCE},
            f"--port-style lowrisc --port clk=clock --header {LICENCE}",
        ),
        ({"optimize": "area"}, "--optimize area"),
    ],
)
def test_the_source_and_ports_are_the_commands(options: Any, flags: str) -> None:
    line = f"--scheme auto --ways 6 {flags}"
    assert lrugen.generate("auto", 6, **options) == command(line).stdout

    unit = lrugen.Unit("auto", 6, **options)
    (manifest,) = json.loads(command(f"{line} --manifest").stdout)
    for field in ("name", "scheme", "ways", "sets", "state_bits", "latency", "command"):
        assert getattr(unit, field) == manifest[field]
    for port, described in zip(unit.ports, manifest["ports"], strict=True):
        assert {field: getattr(port, field) for field in described} == described


@pytest.mark.parametrize(
    ("scheme", "ways", "options", "flags"),
    [
        ("stak", 4, {}, ""),
        ("stack", 0, {}, ""),
        ("stack", -1, {}, ""),
        ("stack", 2**70, {}, ""),
        ("stack", 4, {"storage": "ram"}, "--storage=ram"),
        ("stack", 4, {"storage": "tape"}, "--storage=tape"),
        ("stack", 4, {"columns": 2}, "--columns=2"),
        ("stack", 4, {"one_hott": True}, "--one-hott"),
        ("stack", 4, {"one_hott": False}, "--one-hott"),
        ("stack", 4, {"sets": True}, "--sets"),
        ("stack", 4, {"sets": [2, 4]}, "--sets=2 --sets=4"),
        ("stack", 4, {"lock": "no"}, "--lock=no"),
        ("stack", 4, {"name": "--lock"}, "--name=--lock"),
    ],
)
def test_a_bad_option_raises_the_commands_message(
    scheme: str, ways: int, options: Any, flags: str
) -> None:
    complaint = command(f"--scheme={scheme} --ways={ways} {flags}").stderr
    first_line = complaint.splitlines()[0].removeprefix("error: ")
    for make in (lrugen.generate, lrugen.Unit, lrugen.Model):
        with pytest.raises(ValueError, match="^" + re.escape(first_line)) as raised:
            make(scheme, ways, **options)
        assert "Usage" not in str(raised.value)


@pytest.mark.parametrize(
    "options",
    [
        {"sets": 2.5},
        {"sets": [[2]]},
        {"name": "a\0b"},
        {"name": "\ud800"},
        {"name": object()},
        {"help": True},
        {"output": "unit.v"},
        {"": True},
        {"sets=4": True},
    ],
)
def test_what_no_flag_could_say_is_a_value_error(options: Any) -> None:
    with pytest.raises(ValueError):
        lrugen.generate("stack", 4, **options)
