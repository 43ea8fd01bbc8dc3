#!/bin/bash
# Every example builds and runs. They write their pictures in the folder they are run from.
. .ci/common.sh || exit

runs() {
    (cd "$work" && "./$1")
}

# They share one compiled implementation, since a copy in each would take minutes.
plain_make $library || exit
check "make examples" make -s BUILD="$work" examples CPPFLAGS=-DAXISCM_IMPLEMENTED LDLIBS=$library
for name in $(basename -s .c examples/*.c); do
    check "$name asks for the implementation" \
        grep -qx '#define AXISCM_IMPLEMENTATION' "examples/$name.c"
    [[ $name == *_mpi ]] || check "$name" runs "$name"
done
finish
