#!/bin/bash
# Each folder of axiscm_impl/ includes only api/ and the folders before it in axiscm_impl/layers.
. .ci/common.sh || exit

cd axiscm_impl || exit
mapfile -t sources < <(find . -mindepth 2 \( -name '*.[ch]' -o -name '*.inc' \) -printf '%P\n')

unlisted() {
    printf '%s\n' api "${sources[@]%/*}" | sort -u | comm -3 - <(sort - layers <<<api)
}

# An include is "file", "../folder/file" or "axiscm_impl/folder/file".
upward() {
    awk 'FILENAME == "layers" { rank[$1] = FNR; rank["api"] = 0; next }
         /^[ \t]*#[ \t]*include[ \t]*"/ {
             split(FILENAME, own, "/")
             split($0, quoted, "\"")
             path = quoted[2]
             if (!sub(/^(\.\.|axiscm_impl)\//, "", path)) path = own[1] "/" path
             if (split(path, to, "/") != 2 || !(to[1] in rank) || rank[to[1]] > rank[own[1]] ||
                 quoted[2] == "axiscm.h")
                 print FILENAME ":" FNR " includes " quoted[2]
         }' layers "${sources[@]}"
}

check "axiscm_impl/layers lists every folder, once" none unlisted
check "no folder includes a later one" none upward
finish
