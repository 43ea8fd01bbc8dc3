#!/bin/sh
# sh tests/header/readme.sh FOLDER  builds the README's first C block there, beside axiscm.h alone, and runs it.
set -e
rm -rf "${1:?}"
mkdir -p "$1"
cp axiscm.h "$1"
awk '/^```/ && inside { exit } inside { print } /^```c$/ { inside = 1 }' README.md >"$1/main.c"
cd "$1"
${CC:-cc} -std=c99 main.c -lm
./a.out >output
grep -q '[0-9]' output
echo "1 passed, 0 failed"
