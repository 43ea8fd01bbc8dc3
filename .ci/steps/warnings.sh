#!/bin/bash
# Each part, and each file of the tool and the examples, alone and under strict warnings.
. .ci/common.sh || exit

need clang libopenmpi-dev openmpi-bin
read -ra mpi < <(mpicc --showme:incdirs)
mapfile -t examples < <(find examples -name '*.c')

# AXISCM_IMPLEMENTED leaves out the implementation, which the other steps compile.
each_compiles() {
    local status=0 file
    for file in "${@:2}"; do
        $1 -std=c99 "${strict[@]}" -Wstrict-prototypes -Wvla -DAXISCM_IMPLEMENTED -I. \
            "${mpi[@]/#/-isystem}" -c "$file" -o "$work/part.o" || status=1
    done
    return $status
}

for compiler in gcc clang; do
    check "$compiler: the parts" each_compiles $compiler axiscm_impl/*/*.c
    check "$compiler: the tool and the examples" each_compiles $compiler "${examples[@]}"
done
finish
