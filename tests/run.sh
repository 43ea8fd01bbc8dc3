#!/bin/sh
# sh tests/run.sh COMMAND...  runs each command and adds up their closing "N passed, N failed".
# One that crashes, tests nothing or ends without that line counts as a failure.
passed=0
failed=0
tally='^[0-9][0-9]* passed, [0-9][0-9]* failed$'

for command in "$@"; do
    output=$(sh -c "$command" 2>&1 </dev/null)
    status=$?
    read -r good _ bad _ <<END
$(printf '0 passed, 0 failed\n%s\n' "$output" | grep "$tally" | tail -n 1)
END
    [ -z "$output" ] || printf '%s\n' "$output" | grep -v "$tally"
    if [ "$bad" -eq 0 ] && { [ "$status" -ne 0 ] || [ "$good" -eq 0 ]; }; then
        echo "ended with status $status after reporting $good tests"
        bad=1
    fi
    if [ "$bad" -eq 0 ]; then
        printf 'ok   %4d  %s\n' "$good" "$command"
    else
        printf 'FAIL %4d  %s\n' "$bad" "$command"
    fi
    passed=$((passed + good))
    failed=$((failed + bad))
done

echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
