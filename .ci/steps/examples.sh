#!/bin/bash
# Every example builds and runs. They write their pictures in the folder they are run from.
. .ci/common.sh || exit

runs() {
    (cd "$work" && "./$1")
}

check "make examples" make -s BUILD="$work" examples
for name in $(basename -s .c examples/*.c); do
    [[ $name == *_mpi ]] || check "$name" runs "$name"
done
finish
