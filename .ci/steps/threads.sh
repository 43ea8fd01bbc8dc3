#!/bin/bash
# The threaded paths under ThreadSanitizer, whose shadow memory needs fixed addresses.
. .ci/common.sh || exit

fixed="setarch $(uname -m) -R"
$fixed true 2>/dev/null || fixed=""
flags=(CFLAGS='-O1 -g1 -fsanitize=thread')
suite TSan "$fixed" threads "${flags[@]}"
check "TSan: build the tool" make -s BUILD="$work/TSan" "${flags[@]}" "$work/TSan/tests/axiscm"
# test_threads has the adaptive solves; these runs are for the tool's pool and its expressions.
for case in tophat_beam tophat_particles deflector; do
    # shellcheck disable=SC2086 # $fixed is a command and its arguments
    check "TSan: $case on two threads" $fixed "$work/TSan/tests/axiscm" \
        tests/cases/$case.problem --threads 2 --order 2 --size 0.5 --modes 3
done
finish
