#!/bin/bash
# The tests with every a * b + c fused. Under -std=c99, as in `make test`, gcc fuses none.
. .ci/common.sh || exit

if grep -qw fma /proc/cpuinfo; then
    suite fused "" "base geometry mesh_coarse mesh_refine convergence edges" CFLAGS='-O2 -mfma -ffp-contract=fast'
else
    need gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
    suite fused qemu-aarch64 "base geometry" CC=aarch64-linux-gnu-gcc LDFLAGS=-static \
        CFLAGS='-O2 -ffp-contract=fast'
fi
finish
