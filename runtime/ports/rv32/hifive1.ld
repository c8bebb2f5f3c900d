/* FE310-G002. The first 64 KB of flash hold the board's boot loader. */
MEMORY {
    FLASH (rx) : ORIGIN = 0x20010000, LENGTH = 4032K
    RAM (rw) : ORIGIN = 0x80000000, LENGTH = 16K
}
ENTRY(reset)
