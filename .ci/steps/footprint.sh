#!/bin/bash
# The arena and the stack that solves take, optimised and not; and the code of one method alone.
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

# compile NAME FLAG...  makes $work/NAME.o from the implementation, unoptimised.
compile() {
    check "compile $1" gcc -std=c99 "${strict[@]}" -I. "${@:2}" -c $portability/implementation.c \
        -o "$work/$1.o"
}

code_size() {
    size "$work/$1.o" | awk 'NR == 2 { print $1 }'
}

# without MACRO
without() {
    local whole part
    compile "$1" "-D$1"
    check "$1: build" gcc -std=c99 "${strict[@]}" -I. "-D$1" $portability/{one_method,top_hat}.c \
        "$work/$1.o" -lm -o "$work/$1"
    check "$1: the other method solves, and this one is refused" "$work/$1"
    whole=$(code_size whole) part=$(code_size "$1")
    check "$1: the code is at least 32 KiB smaller" test "$part" -le $((whole - 32768))
    echo "$1: $part of $whole bytes of unoptimised code"
}

plain_make $library || exit
measure optimised $library
compile whole
measure unoptimised "$work/whole.o"
without AXISCM_NO_FIELD_METHOD
without AXISCM_NO_POTENTIAL_METHOD
finish
