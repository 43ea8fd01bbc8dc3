#!/bin/bash
# Every example builds and runs. They write their pictures in the folder they are run from.
. .ci/common.sh || exit

check "make examples" example_make examples
for name in $(basename -s .c examples/*.c); do
    check "$name asks for the implementation" \
        grep -qx '#define AXISCM_IMPLEMENTATION' "examples/$name.c"
    [[ $name == *_mpi ]] || check "$name" env -C "$work" "$PWD/build/$name"
done
finish
