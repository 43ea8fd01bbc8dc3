#!/bin/bash
# Every C block of the README and the manual compiles and links, and each whole program runs.
. .ci/common.sh || exit

rm -f "$work"/*
awk -v folder="$work" -f $portability/blocks.awk README.md docs/*.md || exit
plain_make $library build/support.a || exit

# builds FILE FLAG...
builds() {
    gcc -std=c99 -Wall -Wextra -Wpedantic -Werror -DAXISCM_IMPLEMENTED -I. "$@" build/support.a \
        $library -lm -pthread -o "${1%.c}"
}

for file in "$work"/*.fragment.c; do
    check "${file##*/} builds" builds "$file" -Wno-unused
done
for file in "$work"/*.program.c; do
    check "${file##*/} builds" builds "$file"
    check "${file##*/} runs" env -C "$work" "./$(basename "$file" .c)"
done
finish
