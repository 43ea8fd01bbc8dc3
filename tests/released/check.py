"""Holds today's programs to what a release gave. README.md says what may change.

    python3 tests/released/check.py printed RECORD OUTPUT   compares a program's output
    python3 tests/released/check.py tool RELEASE TOOL       makes the runs of RELEASE/runs.toml
    python3 tests/released/check.py record RELEASE TOOL     records them, with that release's tool
"""

import csv
import json
import math
import re
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

Faults = Iterator[str]


def near(what: str, found: float, wanted: float, bound: float) -> Faults:
    if not abs(found - wanted) <= bound:
        yield f"{what} is {found:.10g}, not {wanted:.10g} within {bound:.2g}"


# ---- Printed figures

NUMBER = r"[-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?"


def line_faults(found: str, wanted: str) -> Faults:
    """In a record, VALUE~BOUND is a figure and * is any number. Spaces count only as gaps."""
    parts = re.split(rf"({NUMBER}~{NUMBER}|\*)", " ".join(wanted.split()))
    match = re.fullmatch(f"({NUMBER})".join(map(re.escape, parts[::2])), " ".join(found.split()))
    if not match:
        yield f"{found!r} is not like {wanted!r}"
        return
    for number, figure in zip(match.groups(), parts[1::2], strict=True):
        if figure != "*":
            value, bound = map(float, figure.split("~"))
            yield from near(f"a figure of {found!r}", float(number), value, bound)


def printed_faults(found: list[str], wanted: list[str]) -> Faults:
    if len(found) != len(wanted):
        yield f"there are {len(found)} lines, not {len(wanted)}"
    for a, b in zip(found, wanted, strict=False):
        yield from line_faults(a, b)


# ---- The tool's runs


@dataclass
class Run:
    """A table of runs.toml. In the arguments, OUT.ext stands for a file that the tool writes."""

    arguments: str
    input: str = ""  # a file for standard input
    status: int = 0
    tolerance: float = 0  # of the field; without one, no figure is compared
    exact: list[str] = field(default_factory=list)  # JSON keys that the arguments decide
    loose: list[str] = field(default_factory=list)  # JSON keys that here depend on the mesh

    @property
    def bound(self) -> float:
        """Two results that each meet the tolerance may differ by twice as much."""
        return 2 * self.tolerance

    @property
    def suffix(self) -> str:
        match = re.search(r"OUT(\.\w+)", self.arguments)
        return match[1] if match else ".json" if "--json" in self.arguments else ""


def type_of(value: Any) -> str:
    return "number" if type(value) in (int, float) else type(value).__name__


def shape_faults(what: str, found: Any, wanted: Any) -> Faults:
    """Every key is still there, with its type. The length of `intensity` follows the modes."""
    if type_of(found) != type_of(wanted):
        yield f"{what} is {found!r}, not of the type of {wanted!r}"
    elif isinstance(wanted, dict):
        for key in wanted:
            if key in found:
                yield from shape_faults(key, found[key], wanted[key])
            else:
                yield f"the key {key} is gone"
    elif isinstance(wanted, list):
        if not (found if what == "intensity" else len(found) == len(wanted)):
            yield f"{what} has {len(found)} entries, not {len(wanted)}"
        for a, b in zip(found, wanted, strict=False):
            yield from shape_faults(what, a, b)


def numbers(value: Any) -> list[float]:
    if isinstance(value, list):
        return [x for entry in value for x in numbers(entry)]
    return [] if value is None else [value]


def all_near(what: str, found: Any, wanted: Any, bound: float, least: float = 0) -> Faults:
    """The bound is relative to the largest of the figures, or to `least`."""
    scale = max([least, *map(abs, numbers(wanted))])
    for a, b in zip(numbers(found), numbers(wanted), strict=True):
        yield from near(what, a, b, bound * scale)


def edge_faults(found: Any, wanted: Any, bound: float, rms: float, length: float) -> Faults:
    for key in ("r", "z", "angle", "exponent"):
        yield from near(f"an edge's {key}", found[key], wanted[key], 1e-10 * abs(wanted[key]))
    angles = math.gcd(len(found["intensity"]), len(wanted["intensity"]))
    a, b = (edge["intensity"][:: len(edge["intensity"]) // angles] for edge in (found, wanted))
    yield from all_near("an intensity", a, b, bound, rms * length ** (1 - wanted["exponent"]))


def figure_faults(found: Any, wanted: Any, run: Run) -> Faults:
    """The physical figures. Those of the discretisation are free to change."""
    bound, rms, length = run.bound, wanted["rms"], wanted["volume"] ** (1 / 3)
    for key in ("file", "field", "status", "probe_status", *run.exact):
        if found[key] != wanted[key]:
            yield f"{key} is {found[key]!r}, not {wanted[key]!r}"
    if not bound:
        return
    bounds = {"volume": 1e-12, "probe_points": 1e-12, "rms": bound, "potentials": bound}
    bounds |= dict.fromkeys(("norm2", "energy", "capacitance", "inductance"), 2 * bound)
    for key in (bounds.keys() & wanted.keys()) - set(run.loose):
        least = rms * length if key == "potentials" else 0
        yield from all_near(key, found[key], wanted[key], bounds[key], least)
    for a, b in zip(found["probes"], wanted["probes"], strict=True):
        if b is not None:
            yield from near("a probe's error", math.dist(a, b), 0, bound * max(math.hypot(*b), rms))
    powers = {"potential": 1, "current": 1, "charge": 2, "flux": 2}
    for a, b in zip(found["conductors"], wanted["conductors"], strict=True):
        yield from all_near("a conductor's place", [a["r"], a["z"]], [b["r"], b["z"]], 1e-12)
        for key in powers.keys() & b.keys():
            yield from all_near(key, a[key], b[key], bound, rms * length ** powers[key])
    for a, b in zip(found["edges"], wanted["edges"], strict=True):
        yield from edge_faults(a, b, bound, rms, length)


def json_faults(found: Any, wanted: Any, run: Run) -> Faults:
    faults = list(shape_faults("the result", found, wanted))
    yield from faults or figure_faults(found, wanted, run)


def csv_faults(found: str, wanted: str, run: Run) -> Faults:
    new, old = (list(csv.reader(text.splitlines())) for text in (found, wanted))
    words = [[[re.sub(f"^{NUMBER}$", "0", x) for x in row] for row in t] for t in (new, old)]
    if words[0] != words[1]:
        yield f"the table is\n{found}and not like\n{wanted}"
        return
    for columns, bound in (slice(3), 1e-12), (slice(3, 6), run.bound), (slice(6, 7), run.bound):
        a, b = (
            [float(x) for row in table for x in row[columns] if re.fullmatch(NUMBER, x)]
            for table in (new, old)
        )
        yield from all_near("a cell", a, b, bound)


def execute(run: Run, release: Path, tool: Path) -> tuple[int, bytes, str]:
    """The exit status, the file written or else the output, and the messages."""
    problems = release / "problems"
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "out")
        words = [word.replace("OUT", str(out)) for word in run.arguments.split()]
        text = (problems / run.input).read_bytes() if run.input else b""
        done = subprocess.run([tool, *words], cwd=problems, input=text, capture_output=True)
        file = out.with_suffix(run.suffix)
        result = file.read_bytes() if file.exists() else done.stdout
        return done.returncode, result, done.stderr.decode()


SIGNATURES = {".png": b"\x89PNG", ".vtk": b"# vtk DataFile", ".vtu": b"<?xml"}


def run_faults(name: str, run: Run, release: Path, tool: Path) -> Faults:
    status, result, messages = execute(run, release, tool)
    record = release / "recorded" / (name + run.suffix)
    if status != run.status:
        yield f"the exit status is {status}, not {run.status}: {messages}"
    elif run.suffix == ".json":
        yield from json_faults(json.loads(result), json.loads(record.read_text()), run)
    elif run.suffix == ".csv":
        yield from csv_faults(result.decode(), record.read_text(), run)
    elif not result.startswith(SIGNATURES.get(run.suffix, b"")):
        yield f"no {run.suffix} file was written"
    elif not (messages if status else result):
        yield "nothing was said"


def read_runs(release: Path) -> dict[str, Run]:
    tables = tomllib.loads((release / "runs.toml").read_text())
    return {name: Run(**table) for name, table in tables.items()}


def record_runs(release: Path, tool: Path) -> None:
    for name, run in read_runs(release).items():
        if run.suffix in (".json", ".csv"):
            (release / "recorded" / (name + run.suffix)).write_bytes(execute(run, release, tool)[1])


def tally(results: dict[str, Faults]) -> int:
    failed = 0
    for name, faults in results.items():
        lines = [f"{name}: {fault}\n" for fault in faults]
        sys.stdout.writelines(lines)
        failed += bool(lines)
    print(f"{len(results) - failed} passed, {failed} failed")
    return int(failed > 0)


def main(action: str, first: Path, second: Path) -> int:
    if action == "printed":
        wanted, found = (path.read_text().splitlines() for path in (first, second))
        return tally({first.stem: printed_faults(found, wanted)})
    if action == "tool":
        runs = read_runs(first)
        return tally({name: run_faults(name, run, first, second) for name, run in runs.items()})
    record_runs(first, second)
    return 0


if __name__ == "__main__":
    if len(sys.argv) != 4 or sys.argv[1] not in ("printed", "tool", "record"):
        sys.exit(__doc__)
    sys.exit(main(sys.argv[1], Path(sys.argv[2]).resolve(), Path(sys.argv[3]).resolve()))
