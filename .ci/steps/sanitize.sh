#!/bin/bash
# The tests under AddressSanitizer and UndefinedBehaviorSanitizer.
. .ci/common.sh || exit

suite sanitized "" all \
    CFLAGS='-O1 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all'
finish
