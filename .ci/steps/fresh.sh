#!/bin/bash
# axiscm.h is in the tree, and is what its parts give.
. .ci/common.sh || exit

make -s BUILD="$work" "$work/joined.h" || exit
check "axiscm.h is fresh" sh tests/header/fresh.sh "$work/joined.h"
finish
