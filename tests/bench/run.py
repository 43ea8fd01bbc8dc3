"""Measures axiscm against its speed targets, and prints a Markdown table.

Every figure is the median of several runs, taken in turn with what it is compared to. A run counts
only if its field meets the error at the probes of the reference case. The peers are FreeFem++,
NGSolve, CHOLMOD and release 1.0.0, which is built from git; one that is not to be had is reported
as missing. The exit status is 1 if a row could not be measured for any other reason.
"""

import argparse
import importlib.util
import math
import os
import platform
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from cases import ROOT, TOOL, Case, Failure, Rows, read_rows, run

KINDS = "electric", "magnetic"
RELEASE = "8ed0414"  # 1.0.0
FREEFEM_SETTINGS = {  # from the head of tophat.edp
    ("electric", 1e-3): "-size 0.21 -slope 1 -hmin 2e-4 -convex 2",
    ("magnetic", 1e-3): "-size 0.34 -slope 1.3 -hmin 2e-4 -convex 2",
    ("electric", 1e-5): "-size 0.084 -slope 0.3 -hmin 5e-6 -convex 0.25",
    ("magnetic", 1e-5): "-size 0.07 -slope 0.3 -hmin 5e-6 -convex 0.34",
}


class Missing(Exception):
    """A peer is not installed, or the machine cannot run the row."""


@dataclass(frozen=True)
class Row:
    work: str
    ours: str
    against: str
    ratio: str
    target: str
    result: str

    def __str__(self) -> str:
        return f"| {' | '.join(vars(self).values())} |"


def digits(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:#.3g}".rstrip(".")


def duration(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-4 else (1e6, "µs")
    return f"{digits(seconds * scale)} {unit}"


def mebibytes(size: float) -> str:
    return f"{digits(size / 2**20)} MiB"


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"


def speedup(work: str, ours: float, peer: str, theirs: float, target: float) -> Row:
    ratio, against = theirs / ours, f"{peer}, {duration(theirs)}"
    figures = f"{digits(ratio)} × as fast", f"≥ {target:.2g}", verdict(ratio >= target)
    return Row(work, duration(ours), against, *figures)


def race(runs: int, first: Callable[[], float], second: Callable[[], float]) -> tuple[float, float]:
    """They take turns. The lap with the middle ratio counts, as a shared machine's speed drifts."""
    laps = [(first(), second()) for _ in range(runs)]
    return sorted(laps, key=lambda lap: lap[0] / lap[1])[runs // 2]


def least(rows: Rows, word: str) -> float:
    return min(numbers[0] for numbers in rows[word])


# ---- The contestants. Each is held to the reference before its time is believed.


def require(who: str, case: Case, error: float, tolerance: float) -> None:
    if not case.meets(error, tolerance):
        raise Failure(f"{who} is off by {error:.1e} on {case.name}, not within {tolerance:g}")


def checked(who: str, case: Case, tolerance: float, output: str) -> Rows:
    rows = read_rows(output)
    require(who, case, case.field_error(rows.get("value", [])), tolerance)
    return rows


def build(program: str) -> str:
    run("make", "--silent", program)
    return program


def released(program: str) -> str:
    folder = ROOT / "build" / "bench" / RELEASE
    if not (folder / "Makefile").exists():
        folder.mkdir(parents=True, exist_ok=True)
        try:
            run("git", "archive", "--output", folder / "tree.tar", RELEASE)
        except Failure as failure:
            raise Missing("release 1.0.0 is not in this clone's history") from failure
        run("tar", "-C", folder, "-xf", folder / "tree.tar")
    run("make", "--silent", "-C", folder, program)
    return str(folder / program)


def tool(name: str, tolerance: float, figure: str, *flags: object, program: str = TOOL) -> float:
    """A number from the tool's JSON, or "process" for the seconds of the whole process."""
    case = Case(name)
    solution = case.solve(tolerance, "--threads", 1, *flags, tool=program)
    require("axiscm", case, solution.error, tolerance)
    return solution.process_seconds if figure == "process" else float(solution.report[figure])


def loop(task: str, name: str, tolerance: float, make: Callable[[str], str] = build) -> Rows:
    case = Case(name)
    probes = "".join(f"{x!r} {y!r} {z!r}\n" for x, y, z in case.problem["probe"])
    output, _ = run(make("build/bench/loop"), task, feed=probes)
    return checked("axiscm", case, tolerance, output)


def freefem(kind: str, tolerance: float, *flags: object) -> tuple[str, float]:
    if not shutil.which("FreeFem++"):
        raise Missing("FreeFem++ is not installed")
    case = Case(f"tophat_{kind}")
    output, seconds = run(
        *("FreeFem++", "-nw", "-ne", "-v", 0, "tests/bench/tophat.edp", "-problem", case.path),
        *("-magnetic", int(kind == "magnetic"), *FREEFEM_SETTINGS[kind, tolerance].split(), *flags),
        FF_LOADPATH=os.environ.get("FF_LOADPATH", "/usr/lib/freefem++"),
    )
    checked("FreeFem++", case, tolerance, output)
    return output, seconds


def ngsolve(kind: str) -> float:
    if not importlib.util.find_spec("ngsolve"):
        raise Missing("NGSolve is not installed")
    output, _ = run(sys.executable, "-B", "tests/bench/tophat_ngsolve.py", kind)
    return least(checked("NGSolve", Case(f"tophat_{kind}"), 1e-5, output), "seconds")


def numbers_in(output: str, pattern: str) -> list[float]:
    found = re.search(pattern, output)
    if not found:
        raise Failure(f"the output has nothing like '{pattern}'")
    return [float(group) for group in found.groups()]


# ---- The rows


def against_freefem() -> Iterator[Row]:
    for kind, tolerance in FREEFEM_SETTINGS:
        yield whole_process(kind, tolerance)


def whole_process(kind: str, tolerance: float) -> Row:
    ours, theirs = race(
        9, lambda: tool(f"tophat_{kind}", tolerance, "process"), lambda: freefem(kind, tolerance)[1]
    )
    work = f"Top hat, {kind}, 1e{math.log10(tolerance):.0f}, whole process"
    return speedup(work, ours, "FreeFem++", theirs, 3 if kind == "magnetic" else 5)


def against_ngsolve() -> Iterator[Row]:
    yield from map(solve_only, KINDS)


def solve_only(kind: str) -> Row:
    ours, theirs = race(
        9,
        lambda: tool(f"tophat_{kind}", 1e-5, "seconds", "--method", "potential"),
        lambda: ngsolve(kind),
    )
    return speedup(f"Top hat, {kind}, 1e-5, by potentials", ours, "NGSolve", theirs, 1.5)


def against_release() -> Iterator[Row]:
    for kind in KINDS:
        for tolerance in 1e-3, 1e-5:
            yield solve_as_released(f"tophat_{kind}", tolerance, "field", 2.5)
    for name in "tophat_electric", "edwards_can", "tophat_beam":
        yield solve_as_released(name, 1e-5, "potential", 1)
    yield loop_as_released("evaluate", "tophat_electric", 1e-5, "microseconds", 1)
    for task, target in ("evaluate_potentials", 1), ("evaluate_arcs", 1 / 1.5):
        yield loop_as_released(task, "tophat_electric", 1e-5, "microseconds", target)
    yield loop_as_released("source", "tophat_electric", 1e-5, "again", 1)
    yield loop_as_released("potential", "edwards_can", 1e-5, "again", 1)
    yield loop_as_released("particles", "tophat_particles", 1e-3, "again", 5)


def solve_as_released(name: str, tolerance: float, method: str, target: float) -> Row:
    program = released(TOOL)
    ours, theirs = race(
        9,
        lambda: tool(name, tolerance, "seconds", "--method", method),
        lambda: tool(name, tolerance, "seconds", program=program),
    )
    work = f"`{name}`, 1e{math.log10(tolerance):.0f}, {method} method"
    return speedup(work, ours, "1.0.0", theirs, target)


def loop_as_released(task: str, name: str, tolerance: float, figure: str, target: float) -> Row:
    ours, theirs = race(
        7,
        lambda: least(loop(task, name, tolerance), figure),
        lambda: least(loop(task.partition("_")[0], name, tolerance, released), figure),
    )
    unit = 1e-6 if figure == "microseconds" else 1
    return speedup(f"`loop {task}`", unit * ours, "1.0.0", unit * theirs, target)


def compile_header(folder: Path) -> float:
    source, compiled = (ROOT / "build" / "bench" / name for name in ("header.c", "header.o"))
    source.write_text('#define AXISCM_IMPLEMENTATION\n#include "axiscm.h"\n')
    return run(os.environ.get("CC", "cc"), "-O2", "-I", folder, "-c", source, "-o", compiled)[1]


def compiling() -> Iterator[Row]:
    release = Path(released("axiscm.h")).parent
    ours, theirs = race(1, lambda: compile_header(ROOT), lambda: compile_header(release))
    yield speedup("Compiling the header", ours, "1.0.0", theirs, 1)


def evaluation() -> Iterator[Row]:
    def peer() -> float:
        output, _ = freefem("electric", 1e-5, "-points", 100_000)
        return numbers_in(output, r"microseconds (\S+)")[0]

    ours, theirs = race(
        7, lambda: least(loop("evaluate", "tophat_electric", 1e-5), "microseconds"), peer
    )
    work = "Field at 100,000 random points, each"
    yield speedup(work, 1e-6 * ours, "FreeFem++", 1e-6 * theirs, 10)


def against_cholmod() -> Iterator[Row]:
    try:
        program = build("build/bench/cholmod")
    except Failure as failure:
        if re.search(r"cholmod\.h|-lcholmod|-lopenblas", str(failure)):
            raise Missing("CHOLMOD or OpenBLAS is not installed") from failure
        raise
    output, _ = run(program)
    (unknowns,) = numbers_in(output, r"(\d+) unknowns")
    ours, theirs = numbers_in(output, r"axiscm (\S+) s, CHOLMOD (\S+) s")
    yield speedup(f"Analyse and factor {unknowns:,.0f} unknowns", ours, "CHOLMOD", theirs, 1)


def repeated_solve() -> Iterator[Row]:
    for work, task, name, tolerance in (
        ("A new source by callback, top hat, 1e-5", "source", "tophat_electric", 1e-5),
        ("A new potential, Edwards's can, 1e-5", "potential", "edwards_can", 1e-5),
        ("10,000 new particles, top hat, order 6", "particles", "tophat_particles", 1e-3),
    ):
        rows = loop(task, name, tolerance)
        yield speedup(work, least(rows, "again"), "the first solve", least(rows, "first"), 10)


def two_threads() -> Iterator[Row]:
    if (os.cpu_count() or 1) < 2:
        raise Missing("there is only one core")
    two, one = race(
        9,
        lambda: tool("tophat_beam", 1e-5, "seconds", "--threads", 2),
        lambda: tool("tophat_beam", 1e-5, "seconds"),
    )
    yield speedup("`tophat_beam`, 1e-5, two threads", two, "one thread", one, 1.7)


def peak_arena() -> Iterator[Row]:
    for kind in KINDS:
        for tolerance, most in (1e-3, 1), (1e-5, 8):
            peak = tool(f"tophat_{kind}", tolerance, "arena_bytes", "--method", "potential")
            work = f"Peak arena, top hat, {kind}, 1e{math.log10(tolerance):.0f}, by potentials"
            yield Row(work, mebibytes(peak), "", "", f"≤ {most} MiB", verdict(peak <= most * 2**20))


def growth(what: str, time_target: float, memory_target: float | None = None) -> Iterator[Row]:
    """A mesh cannot be asked for an exact count, so ratios are scaled to tenfold by a power law."""
    rows = read_rows(run(build("build/bench/growth"), what)[0])
    small, large = min(rows["small"]), min(rows["large"])
    decades = math.log10(large[0] / small[0])
    measures = ("time", duration, time_target), ("memory", mebibytes, memory_target)
    for column, (measure, show, target) in enumerate(measures, 1):
        if target is not None:
            ratio = (large[column] / small[column]) ** (1 / decades)
            ours, against = (f"{n[0]:,.0f} {what}, {show(n[column])}" for n in (large, small))
            figures = f"{digits(ratio)} × as much", f"≤ {target:g}", verdict(ratio <= target)
            yield Row(f"Ten times the {what}, {measure}", ours, against, *figures)


BENCHMARKS: dict[str, Callable[[], Iterator[Row]]] = {
    "freefem": against_freefem,
    "ngsolve": against_ngsolve,
    "release": against_release,
    "evaluate": evaluation,
    "cholmod": against_cholmod,
    "resolve": repeated_solve,
    "threads": two_threads,
    "arena": peak_arena,
    "unknowns": lambda: growth("unknowns", 15, 12),
    "modes": lambda: growth("modes", 15, 12),
    "corners": lambda: growth("corners", 12),
    "conductors": lambda: growth("conductors", 15, 12),
    "particles": lambda: growth("particles", 15, 12),
    "compile": compiling,
}


def hardware() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text() if cpuinfo.exists() else "")
    processor = model[1] if model else platform.machine()
    compiler = subprocess.getoutput(f"{os.environ.get('CC', 'cc')} --version").partition("\n")[0]
    flags = os.environ.get("CFLAGS", "-O2")
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}; {compiler}, `{flags}`."


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"of {', '.join(BENCHMARKS)} (default: all)")
    names = parser.parse_args().names or list(BENCHMARKS)
    if unknown := set(names) - set(BENCHMARKS):
        parser.error(f"no benchmark is called {', '.join(sorted(unknown))}")
    if subprocess.call(["make", "--silent", TOOL], cwd=ROOT, stdout=sys.stderr):
        return 1

    print(hardware(), end="\n\n")
    print(Row("Work", "axiscm", "Against", "Ratio", "Target", "Result"))
    print(Row(*["---"] * 6), flush=True)
    failed = False
    for name in names:
        try:
            for row in BENCHMARKS[name]():
                print(row, flush=True)
        except (Missing, Failure) as reason:
            failed |= isinstance(reason, Failure)
            print(Row(name, "", "", "", "", f"not measured: {reason}"), flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
