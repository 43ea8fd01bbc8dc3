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

# The field is that of tests/support/oracle.c at order 10. The bound is the program's tolerance of
# 1e-5 times |E|, and half of the last digit printed.
number='-?[0-9]+\.[0-9]+'
sed -En "s/^E = \(($number), ($number), ($number)\), estimated error [0-9]e-[0-9]+$/\1 \2 \3/p" output |
    awk '{ miss = sqrt(($1 - 3.57683) ^ 2 + ($2 + 0.00188) ^ 2 + ($3 - 2.07260) ^ 2) }
         END { exit !(NR == 1 && miss < 5e-5) }' || { cat output && exit 1; }
echo "1 passed, 0 failed"
