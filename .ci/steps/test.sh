#!/bin/bash
# The two commands that a newcomer runs.
. .ci/common.sh || exit

check "make test" plain_make test
rm -f build/tophat.png
check "make run" plain_make run
check "make run draws a PNG" cmp -n 4 build/tophat.png <(printf '\211PNG')
for script in $(tool_tests); do
    check "$script, from the joined header" sh "$script" build/axiscm
done
finish
