#!/bin/sh
# sh tests/run.sh COMMAND...  runs the commands, JOBS at a time, and adds up their closing lines
# "N passed, N failed". One that crashes, tests nothing or lacks that line counts as a failure.
passed=0
failed=0
tally='^[0-9][0-9]* passed, [0-9][0-9]* failed$'
work=$(mktemp -d) || exit 1
trap 'rm -rf "$work"' EXIT

# shellcheck disable=SC2016 # the inner shell expands $0
record='sh "$0" >"$0.output" 2>&1 </dev/null; echo $? >"$0.status"'
n=0
for command in "$@"; do
    n=$((n + 1))
    printf '%s\n' "$command" >"$work/$n"
    printf '%s\0' "$work/$n"
done | xargs -0 -n 1 -P "${JOBS:-2}" sh -c "$record"

n=0
for command in "$@"; do
    n=$((n + 1))
    output=$(cat "$work/$n.output")
    status=$(cat "$work/$n.status") || status=1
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
