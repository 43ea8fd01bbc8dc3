#!/bin/bash
# The tool's VTK files, opened by VTK's own reader and by meshio.
. .ci/common.sh || exit

need_python vtk meshio
check "make" plain_make
check "tests/writers/read_vtk.py" python3 tests/writers/read_vtk.py build/axiscm
finish
