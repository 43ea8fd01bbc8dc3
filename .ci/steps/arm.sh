#!/bin/bash
# The tests on ARM under qemu. Emulation is slow, so by default only some: TOPICS=all runs them all.
. .ci/common.sh || exit

need qemu-user gcc-arm-linux-gnueabihf libc6-dev-armhf-cross gcc-aarch64-linux-gnu \
    libc6-dev-arm64-cross

# emulate QEMU COMPILER  at -O1, gcc fuses only with -fexpensive-optimizations.
emulate() {
    suite "$1" "$1" "base mesh_refine principal paper_dual problem_file" CC="$2" LDFLAGS=-static \
        CFLAGS='-O1 -fexpensive-optimizations -ffp-contract=fast'
    check "$1: link the top hat" "$2" -static -I. $portability/{main,top_hat}.c "$work/$1/parts.a" \
        -lm -o "$work/$1/top_hat"
    check "$1: solve the top hat" "$1" "$work/$1/top_hat"
}

emulate qemu-arm arm-linux-gnueabihf-gcc
emulate qemu-aarch64 aarch64-linux-gnu-gcc
finish
