#!/bin/sh
# sh tests/parallel/mpi.sh [PROGRAM]  runs build/pic_mpi on one rank and on two, and compares their tables.
set -eu
program=${1:-build/pic_mpi}

for ranks in 1 2; do
    mpirun --allow-run-as-root --oversubscribe --host localhost:2 --mca btl self,vader \
        -n $ranks "$program" "$program.$ranks.png" >"$program.$ranks.txt"
done

# Sums are taken in another order, so the last printed digit may differ. Agreement means little
# unless the field acts: the bunch must also swell about as a ball does without walls.
paste "$program.1.txt" "$program.2.txt" | awk '
    function apart(a, b, bound) { return !(a - b <= bound && b - a <= bound) }
    NR > 1 {
        wrong = NF != 14 || /nan|inf/ || apart($6, $7, 0.02 * $7)
        for (i = 1; i <= 7; i++) wrong = wrong || apart($i, $(i + 7), 1.5e-6)
        if (wrong) print "one rank, then two: " $0
        failed += wrong
        rows++
    }
    END {
        if (rows != 9) { print "the table has " rows + 0 " rows, not 9"; failed = ++rows }
        print rows - failed " passed, " failed " failed"
        exit failed > 0
    }'
