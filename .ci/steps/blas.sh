#!/bin/bash
# The tests with the dense kernels in OpenBLAS.
. .ci/common.sh || exit

need libopenblas-dev
export OPENBLAS_NUM_THREADS=1

# Only dense.c reads the switch, so the other objects are those of the plain build.
check "only dense.c has the switch" \
    test "$(grep -rlE '^#.*AXISCM_USE_BLAS' axiscm_impl)" = axiscm_impl/base/dense.c
plain_make build/parts.a build/support.a || exit
rm -rf "$work/OpenBLAS"
mkdir -p "$work/OpenBLAS/objects"
flock build/ci/make.lock cp -a build/objects/{axiscm_impl,examples} "$work/OpenBLAS/objects"
rm "$work/OpenBLAS/objects/axiscm_impl/base/dense.o"

suite OpenBLAS "" "dense sparse sparse_modes convergence" CPPFLAGS=-DAXISCM_USE_BLAS LDLIBS=-lopenblas
check "OpenBLAS is called" grep -q dgemm <(nm -u "$work/OpenBLAS/parts.a")
for language in "gcc -std=c99" "g++ -x c++ -std=c++11"; do
    # shellcheck disable=SC2086 # a command and its arguments
    check "the header with OpenBLAS, $language" $language "${strict[@]}" -DAXISCM_USE_BLAS -I. \
        -fsyntax-only $portability/implementation.c
done
finish
