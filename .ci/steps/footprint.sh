#!/bin/bash
# The arena and the stack that solves take, measured, and the size of the code.
. .ci/common.sh || exit

for level in -O0 -O2; do
    check "build at $level" gcc -std=c99 "${strict[@]}" $level -I. -pthread -Wl,-z,now \
        $portability/{footprint,top_hat,implementation}.c -lm -o "$work/footprint$level"
    check "256 KiB of arena and 16 KiB of stack at $level" "$work/footprint$level"
    "$work/footprint$level"
done
size "$work/footprint-O2"
finish
