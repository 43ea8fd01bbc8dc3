#!/bin/bash
# The tests with 32-bit pointers and the x87's excess precision, rounded only when gcc likes.
. .ci/common.sh || exit

need gcc-i686-linux-gnu libc6-dev-i386-cross
topics="base geometry mesh_coarse mesh_refine sparse dense eval convergence refusals problem_file writers"
suite i686 "" "$topics" CC=i686-linux-gnu-gcc LDFLAGS=-static \
    CFLAGS='-O1 -mfpmath=387 -fexcess-precision=fast -Werror'
finish
