# The first instructions: C needs a stack.
    .section .boot, "ax"
    .global reset
reset:
    la sp, stack_top
    tail start
