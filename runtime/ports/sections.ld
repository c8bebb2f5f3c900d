/* Follows a board's script, which gives FLASH and RAM. */
SECTIONS {
    .text : { KEEP(*(.boot)) *(.text .text.*) *(.rodata .rodata.* .srodata .srodata.*) } >FLASH
    .data : ALIGN(8) {
        data_start = .;
        *(.data .data.* .sdata .sdata.*)
        . = ALIGN(8);
        data_end = .;
    } >RAM AT>FLASH
    .bss (NOLOAD) : { *(.bss .bss.* .sbss .sbss.* COMMON) zeros_end = .; } >RAM
    /DISCARD/ : { *(.ARM.exidx* .eh_frame) }
}

data_image = LOADADDR(.data);
stack_top = ORIGIN(RAM) + LENGTH(RAM);
ASSERT(stack_top - zeros_end >= 1024, "less than 1 KB of RAM is left for the stack")
