#!/bin/bash
# The header alone, without a warning, in each language and compiler and beside awkward neighbours.
. .ci/common.sh || exit

need clang tcc g++-mingw-w64-x86-64-win32 gcc-mingw-w64-x86-64-win32
mingw=x86_64-w64-mingw32

# compiles COMPILER FLAG...
compiles() {
    check "$*" "$@" "${strict[@]}" -I. -fsyntax-only $portability/implementation.c
}

for standard in c99 c11 gnu17; do
    compiles gcc -std=$standard -Wstrict-prototypes -Wmissing-prototypes -Wvla -Wundef -Wcast-qual
    compiles clang -std=$standard -Wreserved-identifier -Wunused-macros
done
for standard in c++11 c++17 c++20; do
    compiles g++ -x c++ -std=$standard
    compiles clang++ -x c++ -std=$standard
done
compiles $mingw-gcc -std=c99
compiles $mingw-g++ -x c++ -std=c++11
compiles clang -std=c99 -DAXISCM_STATIC
# gcc finds unused functions only when it generates code.
check "g++ -DAXISCM_STATIC" g++ -x c++ -std=c++11 -DAXISCM_STATIC "${strict[@]}" -I. \
    -c $portability/implementation.c -o "$work/static.o"

for order in BEFORE AFTER; do
    compiles gcc -std=gnu11 "-D$order=<complex.h>"
    compiles g++ -x c++ -std=c++11 "-D$order=<complex>"
    compiles $mingw-gcc "-D$order=<windows.h>"
done

check "tcc solves the top hat" top_hat tcc -Wall -Werror
check "MinGW links" $mingw-gcc -I. $portability/{main,top_hat,implementation}.c -o "$work/top_hat.exe"
finish
