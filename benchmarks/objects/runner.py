"""Runs `lrugen objects` and `lrugen web`, and prints Markdown tables."""

import json
import os
import shlex
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Row = dict[str, Any]


@dataclass(frozen=True)
class Run:
    rows: list[Row]
    cpu_seconds: float
    peak_mib: float


def objects(lrugen: Path, trace: Path, flags: str) -> Run:
    return measure([str(lrugen), "objects", str(trace), "--jobs=1", *flags.split()])


def web(lrugen: Path, words: str) -> Run:
    return measure([str(lrugen), "web", *shlex.split(words)])


def measure(command: list[str]) -> Run:
    # A child's peak memory starts from its parent's, so GNU time, which is small, starts it.
    command = ["time", "--format=%M", *command, "--json"]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdout=pipe, stderr=pipe, text=True) as process:
        assert process.stdout and process.stderr
        output, notes = process.stdout.read(), process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(notes)
    peak_kib = int(notes.splitlines()[-1])
    return Run(json.loads(output), usage.ru_utime + usage.ru_stime, peak_kib / 1024)


def print_row(cells: Iterable[str]) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def print_headings(headings: list[str]) -> None:
    print_row(headings)
    print_row("---" for _ in headings)
