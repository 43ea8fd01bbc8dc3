#!/bin/bash
# Two ranks match one.
. .ci/common.sh || exit

need libopenmpi-dev openmpi-bin
check "make build/pic_mpi" example_make build/pic_mpi
check "two ranks match one" sh tests/parallel/mpi.sh

check "build it with the field method" mpicc -O1 -DAXISCM_NO_POTENTIAL_METHOD \
    -DMETHOD=AXISCM_FIELD_METHOD -I. examples/pic_mpi.c build/objects/examples/plot/*.o -lm -o "$work/pic_mpi"
check "two ranks match one by the field method" sh tests/parallel/mpi.sh "$work/pic_mpi"
finish
