/* Stands in for a board's start-up code, and hands main's result to qemu-arm as the exit status. */
    .syntax unified
    .thumb
    .global _start
    .thumb_func
_start:
    bl main
    movs r7, #1 /* exit */
    svc 0
