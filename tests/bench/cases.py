"""The reference cases in tests/cases, and the programs that solve them."""

import json
import math
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
CASES = ROOT / "tests" / "cases"
TOOL = "build/axiscm"

Rows = dict[str, list[list[float]]]


class Failure(Exception):
    """A program failed or gave a wrong field, so there is no figure."""


def read_rows(text: str) -> Rows:
    """The lines that are a word and then numbers, by word."""
    rows: Rows = {}
    for word, *rest in filter(None, map(str.split, text.splitlines())):
        try:
            numbers = [float(number) for number in rest]
        except ValueError:
            continue
        rows.setdefault(word, []).append(numbers)
    return rows


def run(*command: object, feed: str = "", **environment: str) -> tuple[str, float]:
    """A program's output and its wall time, with numerical libraries held to one thread."""
    words = [str(word) for word in command]
    env = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", **environment}
    start = time.perf_counter()
    try:
        done = subprocess.run(words, cwd=ROOT, env=env, input=feed, capture_output=True, text=True)
    except OSError as fault:
        raise Failure(f"{words[0]}: {fault.strerror}") from fault
    seconds = time.perf_counter() - start
    if done.returncode:
        why = " ".join((done.stderr or done.stdout).replace("|", " ").split())[:400]
        raise Failure(f"{words[0]} ended with status {done.returncode}: {why}")
    return done.stdout, seconds


def largest(errors: list[float]) -> float:
    """Unlike max, this does not overlook a NaN."""
    return max(errors) if all(map(math.isfinite, errors)) else math.inf


@dataclass(frozen=True)
class Solution:
    report: dict[str, Any]  # the tool's JSON
    error: float  # of the field, the potential and the norm
    process_seconds: float


class Case:
    def __init__(self, name: str, folder: Path = CASES) -> None:
        self.name = name
        self.path = folder / f"{name}.problem"
        self.problem = read_rows(self.path.read_text())
        self.reference = read_rows(self.path.with_suffix(".ref").read_text())
        self.spread = self.reference.get("spread", [[0.0]])[0][0]  # the reference's own error

    def field_error(self, values: list[list[float]]) -> float:
        """The largest |u - ref| / max(|ref|, rms) at the probes."""
        wanted, rms = self.reference["value"], self.reference["rms"][0][0]
        if len(values) != len(wanted):
            raise Failure(f"{len(values)} values for the {len(wanted)} probes of {self.name}")
        pairs = zip(values, wanted, strict=True)
        return largest([math.dist(u, v) / max(math.hypot(*v), rms) for u, v in pairs])

    def solve(self, tolerance: float, *flags: object, tool: str = TOOL) -> Solution:
        output, seconds = run(tool, self.path, "--json", "--tolerance", tolerance, *flags)
        report = json.loads(output)
        errors = [self.field_error(report["probes"])]
        if "potential" in self.reference:
            volts = [v for (v,) in self.reference["potential"]]
            pairs = zip(report["potentials"], volts, strict=True)
            errors += [abs(a - b) / max(map(abs, volts)) for a, b in pairs]
        if "norm2" in self.reference:
            errors.append(abs(math.sqrt(report["norm2"] / self.reference["norm2"][0][0]) - 1))
        return Solution(report, largest(errors), seconds)

    def meets(self, error: float, tolerance: float) -> bool:
        return error <= tolerance + self.spread
