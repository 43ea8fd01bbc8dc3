"""python3 tests/writers/read_vtk.py TOOL: opens the tool's VTK files with VTK and with meshio."""

import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import meshio
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import VTK_TETRA, vtkUnstructuredGrid
from vtkmodules.vtkFiltersCore import vtkMassProperties
from vtkmodules.vtkFiltersGeometry import vtkGeometryFilter
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOLegacy import vtkUnstructuredGridReader
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

Checks = Iterator[tuple[str, bool]]
Function = Callable[[np.ndarray], np.ndarray]


@dataclass
class Case:
    name: str  # of the problem file, which becomes the title
    text: str
    volume: float
    area: float
    field: Function | None = None
    potential: Function | None = None
    has_potential: bool = True


def can_potential(points: np.ndarray) -> np.ndarray:
    x, y, z = points.T
    return (1 - x**2 - y**2) * z * (2 - z) * (1 + x)


def can_field(points: np.ndarray) -> np.ndarray:
    """-grad V by complex steps, which are exact to rounding."""
    return np.stack([-can_potential(points + 1e-30j * e).imag * 1e30 for e in np.eye(3)], axis=1)


def coaxial_field(points: np.ndarray) -> np.ndarray:
    x, y, _ = points.T
    return np.stack([-y, x, 0 * x], axis=1) / (2 * np.pi * (x**2 + y**2))[:, None]


CASES = [
    Case(
        'can <"é"> & -- ]]>',
        "field electric\noutline 0 0 1 0 1 2 0 2\ndiv (4 + 8*x)*z*(2 - z) + 2*(1 - r^2)*(1 + x)",
        volume=2 * np.pi,
        area=6 * np.pi,
        field=can_field,
        potential=can_potential,
    ),
    Case(
        "torus",
        "field magnetic\noutline 1 0 2 0 2 1 1 1\naxial_current 1",
        volume=3 * np.pi,
        area=12 * np.pi,
        field=coaxial_field,
        has_potential=False,
    ),
    Case(
        "can in mm",
        "units mm\noutline 0 0 1 0 1 2 0 2\ndiv 1e3*((4 + 8*x)*z*(2 - z) + 2*(1 - r^2)*(1 + x))",
        volume=2 * np.pi,
        area=6 * np.pi,
        field=can_field,
        potential=lambda points: 1e-3 * can_potential(points),
    ),
    Case(
        "edge and tip",
        "field electric\noutline 0 0 2 0 2 1 1 1 1 2 0.3 2 0 1.6\ndiv 1 + x*z",
        volume=(5 - 0.3**2 * 0.4 / 3) * np.pi,
        area=(14 - 0.3**2 + 0.3 * 0.5) * np.pi,
    ),
]


def read(path: Path) -> vtkUnstructuredGrid:
    xml = path.suffix == ".vtu"
    reader = vtkXMLUnstructuredGridReader() if xml else vtkUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def check_cells(grid: vtkUnstructuredGrid, case: Case) -> Checks:
    sizes = vtkCellSizeFilter(input_data=grid)
    sizes.Update()
    volumes = vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray("Volume"))
    yield "tetrahedra", bool(grid.IsHomogeneous()) and grid.GetCellType(0) == VTK_TETRA
    yield "a moderate size", len(volumes) < 1_000_000
    yield "positive volumes", volumes.min() > 0

    # The default 32 sectors make a polygon of each circle.
    shrink = np.sin(2 * np.pi / 32) / (2 * np.pi / 32)
    yield "the body's volume", abs(volumes.sum() / (shrink * case.volume) - 1) < 1e-10

    # A face that did not match its neighbour's would count as surface.
    skin = vtkGeometryFilter(input_data=grid)
    measure = vtkMassProperties(input_connection=skin.GetOutputPort())
    measure.Update()
    yield "the body's surface", shrink < measure.GetSurfaceArea() / case.area < 1


def check_values(grid: vtkUnstructuredGrid, mesh: meshio.Mesh, case: Case) -> Checks:
    points = vtk_to_numpy(grid.GetPoints().GetData())
    cells = vtk_to_numpy(grid.GetCells().GetConnectivityArray()).reshape(-1, 4)
    data = grid.GetPointData()
    arrays = {data.GetArrayName(i): vtk_to_numpy(data.GetArray(i)) for i in range(len(data.keys()))}
    yield "its arrays", set(arrays) == ({"u", "potential"} if case.has_potential else {"u"})
    yield "meshio's points", np.array_equal(mesh.points, points)
    yield "meshio's cells", np.array_equal(mesh.cells_dict["tetra"], cells)
    for name, values in arrays.items():
        yield f"meshio's {name}", np.array_equal(mesh.point_data[name].ravel(), values.ravel())
        yield f"finite {name}", bool(np.isfinite(values).all())

    for name, truth in (("u", case.field), ("potential", case.potential)):
        if truth:
            scale = abs(truth(points)).max()
            between = arrays[name][cells].mean(axis=1) - truth(points[cells].mean(axis=1))
            yield f"{name} at the points", abs(arrays[name] - truth(points)).max() < 1e-4 * scale
            yield f"{name} inside the cells", abs(between).max() < 0.03 * scale


def check_file(tool: str, folder: Path, case: Case, suffix: str) -> Checks:
    problem, output = folder / case.name, folder / f"field{suffix}"
    problem.write_text(case.text)
    subprocess.run([tool, problem, "--vtk", output], check=True, stdout=subprocess.DEVNULL)
    grid = read(output)
    yield from check_cells(grid, case)
    yield from check_values(grid, meshio.read(output), case)


def check_interface(tool: str, folder: Path, suffix: str) -> Checks:
    """A dome of permittivity 4 in a uniform field has half that field within it."""
    problem, output = folder / "dome", folder / f"dome{suffix}"
    problem.write_text("open above 0\napplied 0 0 2\nregion circle 0 0 1\npermittivity 4")
    subprocess.run([tool, problem, "--vtk", output], check=True, stdout=subprocess.DEVNULL)
    mesh = meshio.read(output)
    cells, is_inside = mesh.cells_dict["tetra"], mesh.cell_data["material"][0].ravel() == 1
    inner, outer = np.unique(cells[is_inside]), np.unique(cells[~is_inside])
    distances = np.linalg.norm(mesh.points, axis=1)
    on_top = np.linalg.norm(mesh.points[outer] - [0, 0, 1], axis=1) < 1e-6
    yield "the dome is round", distances[inner].max() < 1 + 1e-6 < distances[outer].min() + 2e-6
    yield "the field inside", abs(mesh.point_data["u"][inner] - [0, 0, 1]).max() < 1e-3
    yield "the field on top", abs(mesh.point_data["u"][outer][on_top] - [0, 0, 4]).max() < 1e-3


def all_checks(tool: str, folder: Path) -> Checks:
    for suffix in (".vtk", ".vtu"):
        for case in CASES:
            for what, holds in check_file(tool, folder, case, suffix):
                yield f"{case.name}{suffix}: {what}", holds
        for what, holds in check_interface(tool, folder, suffix):
            yield f"dome{suffix}: {what}", holds


def main() -> int:
    verdicts = []
    with tempfile.TemporaryDirectory() as folder:
        for what, holds in all_checks(sys.argv[1], Path(folder)):
            verdicts.append(bool(holds))
            if not holds:
                print(f"FAIL {what}")
    print(f"{verdicts.count(True)} passed, {verdicts.count(False)} failed")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
