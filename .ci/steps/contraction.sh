#!/bin/bash
# The tests under clang, with every a * b + c fused. In `make test` the library has none fused, and
# in the step arm gcc fuses them.
. .ci/common.sh || exit

need clang
fma=$(grep -qw fma /proc/cpuinfo && echo -mfma)
suite fused "" "base geometry mesh_coarse mesh_refine principal convergence edges" CC=clang \
    CFLAGS="-O1 $fma -ffp-contract=fast"
finish
