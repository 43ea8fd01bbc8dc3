#!/bin/bash
# The arena and the stack that solves take, optimised and not.
. .ci/common.sh || exit

# measure NAME IMPLEMENTATION
measure() {
    check "build $1" gcc -std=c99 "${strict[@]}" -I. -pthread $portability/{footprint,top_hat}.c \
        "$2" -lm -o "$work/$1"
    check "$1, the top hat fits 256 KiB of arena and 16 KiB of stack" measured "$work/$1"
    cat "$work/$1.figures"
}

# Symbols are bound at once, since the dynamic linker's stack is not the library's.
measured() {
    LD_BIND_NOW=1 "$1" >"$1.figures"
}

plain_make $library || exit
measure optimised $library
measure unoptimised $portability/implementation.c
finish
