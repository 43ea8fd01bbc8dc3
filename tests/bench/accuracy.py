"""Measures the true error of every reference case at every tolerance.

Prints a table and its summary, and draws error against unknowns. The exit status is 1 if
any run fails or misses its tolerance.
"""

import argparse
import math
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path

from cases import CASES, ROOT, TOOL, Case, Failure

TOLERANCES = 1e-2, 1e-3, 1e-4, 1e-5, 1e-6
COLOURS = "#e69f00", "#d55e00", "#009e73", "#0072b2", "#8e44ad"
GENEROUS = 30  # an estimate this many times the error is of little use


@dataclass(frozen=True)
class Run:
    case: Case
    tolerance: float
    error: float
    estimate: float
    unknowns: int


def brief(value: float, decimals: int = 1) -> str:
    mantissa, exponent = f"{value:.{decimals}e}".split("e")
    return f"{mantissa}e{int(exponent)}"


def measure(case: Case, tolerance: float, tool: str, method: str) -> Run | None:
    try:
        solution = case.solve(tolerance, "--method", method, tool=tool)
        if not math.isfinite(solution.error):
            raise Failure("the field is not finite")
    except Failure as failure:
        print(f"{case.name} at {tolerance:g}: {failure}", file=sys.stderr)
        return None
    report = solution.report
    return Run(case, tolerance, solution.error, report["estimate"], report["unknowns"])


def cell(run: Run | None) -> str:
    if run is None:
        return "**failed**"
    error = (
        brief(run.error) if run.case.meets(run.error, run.tolerance) else f"**{brief(run.error)}**"
    )
    mark = "†" if run.error <= run.case.spread else ""
    return f"{error}{mark} / {brief(run.estimate)} / {run.unknowns:,}"


def range_of(values: list[float]) -> str:
    return f"{min(values):.2g} to {max(values):.3g}, median {statistics.median(values):.2g}"


def summarise(runs: list[Run], attempted: int) -> bool:
    met = sum(run.case.meets(run.error, run.tolerance) for run in runs)
    print("\nEach cell is true error / estimate / unknowns of the largest mode. † marks an error")
    print("within the reference's own uncertainty, which the ratios below leave out.\n")
    print(f"- {met} of {attempted} runs meet their tolerance, give or take that uncertainty.")
    if sure := [run for run in runs if run.error > run.case.spread]:
        ratios = [run.estimate / run.error for run in sure]
        print(f"- Error / tolerance: {range_of([run.error / run.tolerance for run in sure])}.")
        print(f"- Estimate / error: {range_of(ratios)}. Of {len(sure)} runs, it is below 1 in")
        print(f"  {sum(q < 1 for q in ratios)} and above {GENEROUS} in", end=" ")
        print(f"{sum(q > GENEROUS for q in ratios)}.")
    return met == attempted


# ---- The picture


@dataclass(frozen=True)
class LogAxis:
    """Whole decades, from the pixel `start` to the pixel `end`."""

    decades: range
    start: float
    end: float

    @staticmethod
    def around(values: list[float], start: float, end: float) -> "LogAxis":
        low, high = (math.floor(math.log10(pick(values))) for pick in (min, max))
        return LogAxis(range(low, high + 2), start, end)

    def __call__(self, value: float) -> float:
        share = (math.log10(value) - self.decades[0]) / (len(self.decades) - 1)
        return round(self.start + share * (self.end - self.start), 1)


def text(x: float, y: float, words: str, anchor: str = "middle", fill: str = "#333") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{fill}">{words}</text>'


def path(points: list[tuple[float, float]], stroke: str, dashes: str = "none") -> str:
    steps = " ".join(f"{x},{y}" for x, y in points)
    return f'<polyline points="{steps}" fill="none" stroke="{stroke}" stroke-dasharray="{dashes}"/>'


def draw(runs: list[Run]) -> str:
    """A line for each case, with a dot for each run in the colour of its tolerance."""
    left, right, top, bottom = 64, 620, 44, 390
    x = LogAxis.around([run.unknowns for run in runs], left, right)
    y = LogAxis.around([run.error for run in runs] + [*TOLERANCES], bottom, top)
    parts = ['<rect width="740" height="444" fill="white"/>']
    parts.append(
        text(left - 44, 24, "Largest true error at the probes: a line for each case", "start")
    )
    parts.append(text((left + right) / 2, bottom + 42, "Unknowns of the largest mode"))
    for value in (10**decade for decade in x.decades):
        parts.append(path([(x(value), top), (x(value), bottom)], "#e8e8e8"))
        parts.append(text(x(value), bottom + 20, f"{value:,}"))
    for value in (10.0**decade for decade in y.decades):
        parts.append(path([(left, y(value)), (right, y(value))], "#e8e8e8"))
        parts.append(text(left - 8, y(value) + 4, brief(value, 0), "end"))
    for case in dict.fromkeys(run.case for run in runs):
        parts.append(path([(x(r.unknowns), y(r.error)) for r in runs if r.case is case], "#c0c4c8"))
    for tolerance, colour in zip(TOLERANCES, COLOURS, strict=True):
        level = y(tolerance)
        parts.append(path([(left, level), (right, level)], colour, "5 4"))
        parts.append(
            text(right + 8, level + 4, f"asked for {brief(tolerance, 0)}", "start", colour)
        )
        for run in runs:
            if run.tolerance == tolerance:
                centre = f'cx="{x(run.unknowns)}" cy="{y(run.error)}"'
                parts.append(f'<circle {centre} r="3.5" fill="{colour}" stroke="white"/>')
    head = '<svg xmlns="http://www.w3.org/2000/svg" width="740" height="444" viewBox="0 0 740 444"'
    return "\n".join([head + ' font-family="sans-serif" font-size="13">', *parts, "</svg>\n"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="cases to run (default: all that ask no size)")
    parser.add_argument("--cases", type=Path, default=CASES, help="their folder")
    parser.add_argument("--tool", default=TOOL)
    parser.add_argument("--method", choices=("field", "potential"), default="field")
    parser.add_argument("--picture", type=Path, default=ROOT / "docs" / "images" / "accuracy.svg")
    args = parser.parse_args()
    names = args.names or sorted(file.stem for file in args.cases.glob("*.problem"))
    cases = [Case(name, args.cases.resolve()) for name in names]
    cases = [case for case in cases if "size" not in case.problem]

    print("| Case |", " | ".join(brief(tolerance, 0) for tolerance in TOLERANCES), "|")
    print("|---" * (len(TOLERANCES) + 1) + "|")
    runs: list[Run] = []
    for case in cases:
        row = [measure(case, tolerance, args.tool, args.method) for tolerance in TOLERANCES]
        print(f"| `{case.name}` |", " | ".join(map(cell, row)), "|", flush=True)
        runs += filter(None, row)
    all_met = summarise(runs, len(cases) * len(TOLERANCES))
    if runs:
        args.picture.parent.mkdir(parents=True, exist_ok=True)
        args.picture.write_text(draw(runs), encoding="utf-8")
    return 0 if runs and all_met else 1


if __name__ == "__main__":
    sys.exit(main())
