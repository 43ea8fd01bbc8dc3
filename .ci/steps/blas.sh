#!/bin/bash
# The tests with the dense kernels in OpenBLAS. This is also their run under clang, unfused.
. .ci/common.sh || exit

need clang libopenblas-dev
suite OpenBLAS "" "dense sparse sparse_modes convergence threads" CC=clang CFLAGS='-O2 -ffp-contract=off' CPPFLAGS=-DAXISCM_USE_BLAS \
    LDLIBS=-lopenblas
check "OpenBLAS is called" grep -q dgemm <(nm -u "$work/OpenBLAS/parts.a")
for language in "gcc -std=c99" "g++ -x c++ -std=c++11"; do
    # shellcheck disable=SC2086 # a command and its arguments
    check "the header with OpenBLAS, $language" $language "${strict[@]}" -DAXISCM_USE_BLAS -I. \
        -fsyntax-only $portability/implementation.c
done
finish
