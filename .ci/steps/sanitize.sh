#!/bin/bash
# The tests under AddressSanitizer and UndefinedBehaviorSanitizer.
. .ci/common.sh || exit

misuse=(gcc -fsanitize=address -I. tests/base/misuse.c axiscm_impl/base/{arena,message}.c -lm)
is_caught() { grep use-after-poison <<<"$("$work/misuse" "$1" 2>&1)"; }
check "build a program that misuses the arena" "${misuse[@]}" -DAXM_POISON -o "$work/misuse"
for fault in overrun scratch-overrun underrun free-room released; do
    check "the arena's poison shows: $fault" is_caught $fault
done
check "a caller may reuse the arena's memory" "$work/misuse" reuse

# The checks on pointers and scopes would keep the kernels' tiles out of registers. The solver's copy
# of them has the other checks, and test_dense has a copy with all.
kernels='-O2 -fno-sanitize-address-use-after-scope -fno-sanitize=undefined'
kernels+=' -fsanitize=signed-integer-overflow,shift,integer-divide-by-zero'
# These take the same paths as the other tests, only for longer. TOPICS=all has them too.
long='random_shapes\|cases\|precision\|convergence\|slender\|tolerance\|sweep\|closed_shapes\|thin_parts'
long+='\|edges\|outlines\|devices\|paper_modes\|threads'
topics=$(basename -s .c tests/*/test_*.c | sed 's/^test_//' | grep -vx "$long")
suite sanitized "" "$topics +tool" KERNEL_CFLAGS="$kernels" CPPFLAGS=-DAXM_POISON \
    CFLAGS='-O1 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all'
finish
