#!/bin/bash
# The layout of .clang-format; `make format` applies it.
. .ci/common.sh || exit

need clang-format
mapfile -t sources < <(find axiscm_impl examples tests \( -name '*.[ch]' -o -name '*.inc' \) \
    ! -path 'tests/released/*')
check clang-format clang-format --dry-run -Werror "${sources[@]}"
finish
