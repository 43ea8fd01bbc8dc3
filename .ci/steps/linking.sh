#!/bin/bash
# The header in several translation units, in C and C++ together, and under -ffast-math.
. .ci/common.sh || exit

need clang

# mixed LIBRARY CALLER LINKER  each a compiler with its flags.
# shellcheck disable=SC2086 # split on purpose
mixed() {
    $1 -I. -c $portability/implementation.c -o "$work/library.o" &&
        $2 -I. -c $portability/top_hat.c -o "$work/caller.o" &&
        $3 -I. $portability/main.c -x none "$work"/{library,caller}.o -lm -o "$work/mixed" &&
        "$work/mixed"
}

# refuses COMPILER FLAG...
refuses() {
    local said
    ! said=$("$@" -I. -E $portability/implementation.c -o "$work/refused.i" 2>&1) &&
        grep -q 'axiscm needs IEEE arithmetic' <<<"$said"
}

check "C calls C" top_hat gcc -std=c99
check "C++ calls C" mixed gcc "g++ -x c++" "g++ -x c++"
check "C calls C++, without its runtime" mixed "g++ -x c++ -fno-exceptions" gcc gcc
check "a private copy beside the shared one" top_hat gcc -DPRIVATE_COPY

for flags in -ffast-math -Ofast -ffinite-math-only; do
    check "gcc $flags is refused" refuses gcc $flags
    check "clang $flags is refused" refuses clang $flags
done
check "gcc -funsafe-math-optimizations is refused" refuses gcc -funsafe-math-optimizations
# Such a program flushes subnormal numbers to zero, in the library too.
check "a caller with -ffast-math" mixed gcc "gcc -O2 -ffast-math" "gcc -O2 -ffast-math"
finish
