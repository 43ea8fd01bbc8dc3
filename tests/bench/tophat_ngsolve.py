"""The top hats to 1e-5 with NGSolve: u = w + grad phi, one scalar problem for each mode 0 to 3.

    python3 tests/bench/tophat_ngsolve.py electric|magnetic

Prints "value ux uy uz" for each probe of the case, and the seconds that mesh, assembly and solves
take on one thread, once the library is warm.

The mesh is built directly, of quadrilaterals in geometric layers, and interiors are condensed. That
was faster than triangles, and than sharing uncondensed matrices between the modes; a lower order in
the innermost layers missed the error. The settings are the cheapest that a local search found to
meet the error at the probes.
"""

import math
import sys
import time
from dataclasses import dataclass

import netgen.meshing
import ngsolve as ng
import numpy as np
from cases import Case

Point = tuple[float, float]
EDGE = (1.0, 1.0)
CONVEX_CORNERS = [(2.0, 0.0), (2.0, 1.0), (1.0, 2.0)]


@dataclass(frozen=True)
class Settings:
    order: int
    cells_per_unit: int
    edge_ratios: list[float]  # of each layer to the last
    corner_ratios: list[float]


SETTINGS = {
    "electric": Settings(7, 3, [0.45] * 8 + [0.15], [0.3] * 3),
    "magnetic": Settings(7, 2, [0.35] * 6 + [0.15] * 2, [0.35] * 2),
}


def layered(square: list[Point], gradings: dict[Point, list[float]]) -> list[list[Point]]:
    """The square, cut into layers around its graded corner if it has one."""
    first = next((i for i, point in enumerate(square) if point in gradings), 0)
    outer, cells = square[first:] + square[:first], []
    r0, z0 = outer[0]
    for ratio in gradings.get((r0, z0), []):
        inner = [(r0 + ratio * (r - r0), z0 + ratio * (z - z0)) for r, z in outer]
        cells += [[inner[i], outer[i], outer[i + 1], inner[i + 1]] for i in (1, 2)]
        outer = inner
    return [*cells, outer]


def make_space(settings: Settings) -> ng.H1:
    n = settings.cells_per_unit
    gradings = {EDGE: settings.edge_ratios} | dict.fromkeys(CONVEX_CORNERS, settings.corner_ratios)
    cells = []
    for i, j in np.ndindex(2 * n, 2 * n):
        if i < n or j < n:
            square = [((i + a) / n, (j + b) / n) for a, b in ((0, 0), (1, 0), (1, 1), (0, 1))]
            cells += layered(square, gradings)
    numbers: dict[Point, int] = {}
    quads = [[numbers.setdefault(point, len(numbers)) for point in cell] for cell in cells]
    points = list(numbers)
    sides = {(quad[i - 1], quad[i]) for quad in quads for i in range(4)}
    boundary = {(a, b) for a, b in sides if (b, a) not in sides}
    axis = {(a, b) for a, b in boundary if points[a][0] == points[b][0] == 0}

    mesh = netgen.meshing.Mesh(dim=2)
    mesh.AddPoints(np.array([(r, z, 0.0) for r, z in points]))
    for name, dim, elements in ("body", 2, quads), ("wall", 1, boundary - axis), ("axis", 1, axis):
        data = np.array(list(elements), dtype=np.int32)
        mesh.AddElements(dim=dim, index=mesh.AddRegion(name, dim=dim), data=data)
    return ng.H1(ng.Mesh(mesh), order=settings.order)


def solve(kind: str) -> dict[int, ng.GridFunction]:
    """phi = p0 + p1 cos(theta) + p2 sin(2 theta) + p3 cos(3 theta), as the p of each mode."""
    space = make_space(SETTINGS[kind])
    mesh, (u, v) = space.mesh, space.TnT()
    r, z, (n_r, n_z) = ng.x, ng.y, ng.specialcf.normal(2)
    free = space.FreeDofs(coupling=True)
    if kind == "electric":  # w = 0, and the load is the charge
        free &= ~space.GetDofs(mesh.Boundaries("wall"))
        data = {0: 1, 1: r * z + 0.75 * r * r * r, 2: r * r / 2, 3: r * r * r / 4}
        measure = ng.dx
    else:  # w = (y z^2, x z, x y + x^3), and the load is w . n
        second = (r * (z * z + z) * n_r + r * r * n_z) / 2
        data = {1: 0.75 * r * r * r * n_z, 2: second, 3: r * r * r * n_z / 4}
        measure = ng.ds("wall", bonus_intorder=2)

    k_squared = ng.Parameter(0)
    form = ng.BilinearForm(space, symmetric=True, condense=True)
    form += r * ng.grad(u) * ng.grad(v) * ng.dx + k_squared / r * u * v * ng.dx
    modes = {}
    for k, source in data.items():
        k_squared.Set(k * k)
        form.Assemble()
        if k == 1:
            free &= ~space.GetDofs(mesh.Boundaries("axis"))
        if k <= 1:
            inverse = form.mat.Inverse(free, inverse="sparsecholesky")
        else:
            inverse.Update()  # keeps the ordering
        load = ng.LinearForm(-r * source * v * measure).Assemble().vec
        load.data += form.harmonic_extension_trans * load
        p = modes[k] = ng.GridFunction(space)
        p.vec.data = inverse * load
        p.vec.data += form.harmonic_extension * p.vec
        p.vec.data += form.inner_solve * load
    return modes


def field(kind: str, modes: dict[int, ng.GridFunction], x: float, y: float, z: float) -> np.ndarray:
    r, theta = math.hypot(x, y), math.atan2(y, x)
    e_r, e_theta = (np.array([math.cos(t), math.sin(t), 0]) for t in (theta, theta + math.pi / 2))
    u = np.array([y * z * z, x * z, x * y + x**3]) if kind == "magnetic" else np.zeros(3)
    for k, p in modes.items():
        point = p.space.mesh(r, z)
        p_r, p_z = ng.grad(p)(point)
        phase = k * theta - (math.pi / 2 if k == 2 else 0)
        u += math.cos(phase) * (p_r * e_r + [0, 0, p_z])
        u -= math.sin(phase) * k * (p(point) / r if r > 0 else p_r) * e_theta
    return u


def main() -> None:
    if len(sys.argv) != 2 or sys.argv[1] not in SETTINGS:
        sys.exit(__doc__)
    kind = sys.argv[1]
    ng.SetNumThreads(1)
    for _ in range(4):
        start = time.perf_counter()
        modes = solve(kind)
        print("seconds", time.perf_counter() - start)
    for probe in Case(f"tophat_{kind}").problem["probe"]:
        print("value", *field(kind, modes, *probe))


if __name__ == "__main__":
    main()
