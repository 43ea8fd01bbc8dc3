#!/bin/bash
# The tests on ARM under qemu. Emulation is slow, so by default only some: TOPICS=all runs them all.
. .ci/common.sh || exit

need qemu-user gcc-arm-linux-gnueabihf libc6-dev-armhf-cross gcc-aarch64-linux-gnu \
    libc6-dev-arm64-cross
suite ARMv7 qemu-arm base CC=arm-linux-gnueabihf-gcc LDFLAGS=-static CFLAGS='-O2 -Werror'
suite AArch64 qemu-aarch64 base CC=aarch64-linux-gnu-gcc LDFLAGS=-static \
    CFLAGS='-O2 -ffp-contract=fast -Werror'
finish
