#!/bin/bash
# Linters for the Python and shell scripts.
. .ci/common.sh || exit

need shellcheck
need_python ruff==0.17.8 mypy==2.5.0
mapfile -t python < <(find examples tests -name '*.py')
mapfile -t shell < <(find .ci axiscm_impl examples tests -name '*.sh' -o -path .ci/run)

check ruff python3 -m ruff check --no-cache --line-length 100 --select E,F,W,B,I,UP,SIM "${python[@]}"
# Without site packages, the verdict is the same whichever of them a machine has.
check mypy python3 -m mypy --cache-dir "$work" --no-site-packages --ignore-missing-imports \
    --disallow-untyped-defs --disallow-incomplete-defs --warn-unreachable "${python[@]}"
check shellcheck shellcheck --external-sources "${shell[@]}"
# Some compilers, such as tcc, replace their output file even if it is a device.
check "no compiler writes to a device" \
    none awk '/-o *\/dev\// { print FILENAME ":" FNR }' Makefile "${shell[@]}"
finish
