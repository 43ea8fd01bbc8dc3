#!/bin/bash
# The tests under AddressSanitizer and UndefinedBehaviorSanitizer.
. .ci/common.sh || exit

# The checks on pointers and scopes would keep the kernels' tiles out of registers. The solver's copy
# of them has the other checks, and test_dense has a copy with all.
kernels='-O2 -fno-sanitize-address-use-after-scope -fno-sanitize=undefined'
kernels+=' -fsanitize=signed-integer-overflow,shift,integer-divide-by-zero'
suite sanitized "" all KERNEL_CFLAGS="$kernels" \
    CFLAGS='-O1 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all'
finish
