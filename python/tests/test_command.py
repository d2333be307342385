"""The wheel's `lrugen` command behaves as the crate's does."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("list", 0),
        ("--scheme fifo --ways 4 --check -o missing.v", 1),
        ("--scheme fifo --ways 0", 2),
        ("--no-such-flag", 2),
        ("synth --scheme fifo --ways 4 --yosys ./missing", 3),
    ],
)
def test_exit_status(line: str, status: int, tmp_path: Path) -> None:
    for start in (["lrugen"], [sys.executable, "-m", "lrugen"]):
        ran = subprocess.run(start + line.split(), cwd=tmp_path, check=False)
        assert ran.returncode == status


def test_a_page_names_the_command_and_not_the_interpreter(tmp_path: Path) -> None:
    line = "lrugen synth --scheme fifo --ways 2 --html page.html"
    subprocess.run([sys.executable, "-m", *line.split()], cwd=tmp_path, check=True)
    assert f">{line}<" in (tmp_path / "page.html").read_text()


def test_ctrl_c_stops_the_tools_and_leaves_nothing(tmp_path: Path) -> None:
    scratch, started, yosys = (tmp_path / name for name in ("tmp", "pid", "yosys"))
    scratch.mkdir()
    yosys.write_text(
        f'#!/bin/sh\n[ "$1" = -s ] || exec yosys "$@"\n'
        f"echo $$ >{started}.new; mv {started}.new {started}; exec sleep 60\n"
    )
    yosys.chmod(0o755)
    line = f"lrugen synth --scheme fifo --ways 4 --no-cache --yosys {yosys}"
    environment = {**os.environ, "TMPDIR": str(scratch)}
    with subprocess.Popen(line.split(), env=environment, stderr=subprocess.PIPE) as run:
        while not started.exists():
            assert run.poll() is None
            time.sleep(0.02)
        assert list(scratch.iterdir())
        run.send_signal(signal.SIGINT)
        assert b"Traceback" not in run.communicate(timeout=30)[1]
    assert run.returncode == 130
    assert not list(scratch.iterdir())
    with pytest.raises(ProcessLookupError):
        os.kill(int(started.read_text()), 0)
