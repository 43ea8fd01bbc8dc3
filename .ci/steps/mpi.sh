#!/bin/bash
# Two ranks match one.
. .ci/common.sh || exit

need libopenmpi-dev openmpi-bin
check "make build/pic_mpi" example_make build/pic_mpi
check "two ranks match one" sh tests/parallel/mpi.sh
finish
