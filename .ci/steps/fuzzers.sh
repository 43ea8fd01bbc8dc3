#!/bin/bash
# The fuzzers build, and get through a fixed handful of inputs. `make fuzz` is the real search.
. .ci/common.sh || exit

need clang libclang-rt-dev
check "make fuzz" make -s BUILD="$work" fuzz FUZZ_FLAGS='-seed=1 -runs=100'
finish
