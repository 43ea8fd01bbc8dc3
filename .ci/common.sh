# shellcheck shell=bash disable=SC2034 # the steps use these variables
# What the steps share. A step runs from the project's root, makes checks in its own folder $work,
# and closes with their tally.
set -u -o pipefail
export MAKEFLAGS=-j${JOBS:-2} # the last step to finish then has both cores

work=build/ci/$(basename "$0" .sh)
mkdir -p "$work"
strict=(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror)
portability=tests/portability
library=build/objects/examples/tool/library.o # the implementation at plain -O2, from plain_make
passed=0
failed=0

# ---- Checks

# check WHAT COMMAND...  passes if the command does. A tally in its output is taken over.
check() {
    local what=$1 good=1 bad=0 output status
    output=$("${@:2}" 2>&1)
    status=$?
    if [[ $output =~ (^|$'\n')([0-9]+)\ passed,\ ([0-9]+)\ failed ]]; then
        good=${BASH_REMATCH[2]} bad=${BASH_REMATCH[3]}
    elif [ $status -ne 0 ]; then
        good=0
    fi
    if [ $status -eq 0 ] && [ "$bad" -eq 0 ]; then
        echo "  ok    $what"
    else
        echo "  FAIL  $what"
        tail -n 100 <<<"$output" | sed 's/^/      | /'
        bad=$((bad > 0 ? bad : 1))
    fi
    passed=$((passed + good)) failed=$((failed + bad))
}

# none COMMAND...  succeeds if the command, which lists faults, runs and lists none.
none() {
    local faults
    faults=$("$@") || return
    [ -z "$faults" ] || { echo "$faults"; return 1; }
}

finish() {
    echo "$passed passed, $failed failed"
    [ $failed -eq 0 ]
}

# ---- Packages. Each step names its own, and only those missing are installed.

need() {
    (
        flock 9
        missing=()
        for package; do
            dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' ||
                missing+=("$package")
        done
        [ ${#missing[@]} -gt 0 ] || exit 0
        [ -f build/ci/updated ] || { apt-get -qq update && touch build/ci/updated; }
        DEBIAN_FRONTEND=noninteractive apt-get -qq -o Dpkg::Options::=--force-unsafe-io \
            install -y --no-install-recommends "${missing[@]}" >/dev/null
    ) 9>build/ci/apt.lock || exit
}

# Afterwards python3 is that of an environment with these packages.
need_python() {
    (
        flock 9
        [ -d build/ci/python ] ||
            python3 -m venv --system-site-packages --without-pip build/ci/python
        build/ci/python/bin/python3 -m pip install -q --disable-pip-version-check --no-compile "$@"
    ) 9>build/ci/pip.lock || exit
    PATH=$PWD/build/ci/python/bin:$PATH
}

# ---- Builds

# make in build/ itself, which several steps share.
plain_make() {
    flock build/ci/make.lock make -s "$@"
}

# The same for examples. They share one compiled implementation: a copy in each would take minutes.
example_make() {
    plain_make $library && plain_make CPPFLAGS=-DAXISCM_IMPLEMENTED LDLIBS=$library "$@"
}

# The scripts that test the tool. Each takes it as its argument.
tool_tests() {
    find tests/tool -name tool.sh -o -name 'test_*.sh' | sort
}

# suite NAME LAUNCHER TOPICS VARIABLE=VALUE...  builds tests/*/test_TOPIC.c for each topic in
# $work/NAME with these variables of make, and runs each through the launcher, if any. The topic
# +tool is the scripts of tests/tool/.
# TOPICS=all in the environment widens any suite to all the tests.
suite() {
    local what=$1 launcher=$2 topics=${TOPICS:-$3} build=$work/$1 topic path
    local programs=() commands=()
    [ "$topics" != all ] || topics="$(basename -s .c tests/*/test_*.c | sed 's/^test_//') +tool"
    for topic in $topics; do
        if [ "$topic" = +tool ]; then
            programs+=("$build/tests/axiscm")
            mkdir -p "$build"
            printf '#!/bin/sh\nexec %s "%s" "$@"\n' "$launcher" "$PWD/${programs[-1]}" >"$build/tool"
            chmod +x "$build/tool"
            for path in $(tool_tests); do commands+=("sh $path $build/tool"); done
        else
            path=$(echo tests/*/"test_$topic.c")
            programs+=("$build/${path%.c}")
            commands+=("timeout --foreground 1800 $launcher ${programs[-1]}")
        fi
    done
    check "$what: build" make -s BUILD="$build" "${@:4}" "${programs[@]}"
    check "$what: tests" sh tests/run.sh "${commands[@]}"
}

# top_hat COMPILER FLAG...  builds the top hat's program from three translation units, and runs it.
top_hat() {
    "$@" -I. $portability/{main,top_hat,implementation}.c -lm -o "$work/top_hat" && "$work/top_hat"
}
