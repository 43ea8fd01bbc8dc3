#!/bin/sh
# sh tests/header/fresh.sh JOINED  checks that axiscm.h is what its parts give when joined.
if ! cmp "$1" axiscm.h; then
    echo "axiscm.h differs from axiscm_impl/: make changes there, then run make"
    exit 1
fi
echo "1 passed, 0 failed"
