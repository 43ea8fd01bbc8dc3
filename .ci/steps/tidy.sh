#!/bin/bash
# The checks of .clang-tidy. AXISCM_IMPLEMENTED keeps it from reading the library in every example.
. .ci/common.sh || exit

need clang-tidy libopenmpi-dev openmpi-bin libsuitesparse-dev libopenblas-dev
read -ra folders < <(mpicc --showme:incdirs)
folders+=(/usr/include/suitesparse)

# The analyser would spend most of a quarter of an hour on its default of 225000 states a function.
depth=(-Xclang -analyzer-config -Xclang "max-nodes=${TIDY_NODES:-4000}")

tidy() {
    find "$1" -name '*.c' ! -path 'tests/released/*' -print0 |
        xargs -0 -I FILE clang-tidy --quiet FILE -- -std=gnu99 -I. \
            -DAXISCM_IMPLEMENTED -fno-caret-diagnostics "${depth[@]}" "${folders[@]/#/-isystem}" |
        { grep -E "(error|warning): " || true; }
}

for folder in axiscm_impl examples tests; do
    check "clang-tidy: $folder" tidy $folder
done
finish
