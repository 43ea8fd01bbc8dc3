# shellcheck shell=sh disable=SC2034 # the tests use these variables
# What the tool's test scripts share. Each takes the tool as its argument, runs from the project's
# root, and ends with run_tests.
tool=$1
work=$(mktemp -d) || exit 1
trap 'rm -rf "$work"' EXIT

# ---- Running and judging

# exits STATUS ARGUMENT...  leaves the tool's output in $work/out and $work/err.
exits() {
    wanted=$1
    shift
    "$tool" "$@" >"$work/out" 2>"$work/err"
    [ $? -eq "$wanted" ]
}

prints() { grep -qF -e "$1" "$work/out"; }
says() { grep -qF -e "$1" "$work/err"; }
is_quiet() { [ ! -s "$work/err" ]; }
refuses() { cause=$1 && shift && exits 2 "$@" && says "$cause" && [ ! -s "$work/out" ]; }

# The values under a JSON key, one a line.
values() {
    awk -v key="\"$1\":" '/^  "/ { inside = $1 == key; $1 = "" }
        inside { gsub(/[][{},"]/, " "); for (i = 1; i <= NF; i++) if ($i !~ /:$/) print $i }' \
        "$work/out"
}

# holds KEY BOUND VALUE...  the key has just these values, with numbers equal within the bound.
holds() {
    key=$1 bound=$2
    shift 2
    values "$key" | awk -v bound="$bound" -v list="$(echo "$*" | tr '\n' ' ')" '
        BEGIN { count = split(list, wanted) }
        function is_number(text) { return text ~ /^-?[0-9]/ }
        $1 "" == wanted[NR] "" { next }
        !is_number($1) || !is_number(wanted[NR]) || ($1 - wanted[NR])^2 > bound^2 { wrong = 1 }
        END { exit wrong || NR != count || NR == 0 }'
}

# column NAME  the cells under that heading of the CSV on standard output, on one line.
column() {
    awk -F, -v name="$1" 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) at = i }
        NR > 1 && at { printf "%s%s", gap, $at ~ /^-?[0-9]/ ? sprintf("%.3g", $at) : $at; gap = " " }' \
        "$work/out"
}

# member KEY NAME VALUE SHARE  the first member of that name under a JSON key is this number, to
# within a share of it.
member() {
    awk -v key="\"$1\":" -v name="\"$2\":" -v wanted="$3" -v share="$4" '
        /^  "/ { inside = $1 == key }
        inside && !seen { gsub(/[][{},]/, " "); for (i = 1; i < NF && !seen; i++) if ($i == name) { seen = 1; found = $(i + 1) } }
        END { exit found !~ /^-?[0-9]/ || (found - wanted)^2 > (share * wanted)^2 }' "$work/out"
}

problem() { printf '%s\n' "$@" >"$work/p"; }

# The field is E = (1, 0, 0) and the potential -x.
uniform_field() { problem 'outline 0 0  1 0  1 2  0 2' 'potential 1 1  -x' "$@"; }

# A coaxial line of radii 1 and 2, and length 1.
coaxial_line() { problem 'outline 1 0  2 0  2 1  1 1' "$@" 'probe 0 1.5 0.5'; }

top_hat=examples/tophat.problem

run_tests() {
    passed=0
    failed=0
    tests=$(sed -n 's/^\(test_[a-z_]*\)().*/\1/p' "$0")
    for test in $tests; do
        if "$test"; then
            passed=$((passed + 1))
        else
            failed=$((failed + 1))
            echo "FAIL $test"
            head -n 3 "$work/err"
        fi
    done
    echo "$passed passed, $failed failed"
    [ "$failed" -eq 0 ]
}
