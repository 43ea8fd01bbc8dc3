#!/bin/bash
# Firmware for a Cortex-M4. It has no start-up files and no system calls, so it cannot link if
# anything reaches for the heap or a file.
. .ci/common.sh || exit

need gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-user

check "link for Cortex-M4" arm-none-eabi-gcc -std=c99 "${strict[@]}" -Os -mcpu=cortex-m4 -mthumb \
    -ffunction-sections -fdata-sections -Wl,--gc-sections -nostartfiles --specs=nano.specs -I. \
    $portability/{start.S,firmware.c,top_hat.c,implementation.c} -lm -o "$work/firmware"
check "the firmware solves the top hat" qemu-arm "$work/firmware"
arm-none-eabi-size "$work/firmware"
finish
