/* run_avr MODEL FILE.elf: runs a program that uses rig.h, and exits with its status. */
#include "firmware/chip.h"
#include "firmware/rig_registers.h"

#include <glib.h>
#include <simavr/sim_io.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_SECONDS = 60
};

typedef struct {
    uint32_t latched; /* the cycle count, which the program reads byte by byte */
    bool timing;
    uint32_t stack_at_start;
    uint32_t deepest; /* below that, while timing */
    int32_t status;   /* -1 while the program runs */
} Rig;

static uint32_t stack_pointer(const avr_t *avr) {
    return avr->data[R_SPL] | (uint32_t)avr->data[R_SPH] << 8;
}

static void on_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *data) {
    Rig *rig = data;
    if (address == RIG_CONSOLE) {
        putchar(value);
    } else if (address == RIG_EXIT) {
        rig->status = value;
    } else {
        rig->latched = (uint32_t)avr->cycle;
        rig->timing = !rig->timing;
        rig->stack_at_start = stack_pointer(avr);
    }
}

static uint8_t on_read(G_GNUC_UNUSED avr_t *avr, avr_io_addr_t address, void *data) {
    Rig *rig = data;
    uint32_t *number = address == RIG_CLOCK ? &rig->latched : &rig->deepest;
    const uint8_t byte = (uint8_t)*number;
    *number >>= 8;
    return byte;
}

/* A function moves the stack pointer in two halves, with an `out` in between. */
static void watch_stack(Rig *rig, const avr_t *avr) {
    const bool before_out = (avr->flash[avr->pc + 1] & 0xF8) == 0xB8;
    const uint32_t pointer = stack_pointer(avr);
    if (!before_out && pointer + rig->deepest < rig->stack_at_start) {
        rig->deepest = rig->stack_at_start - pointer;
    }
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("usage: run_avr MODEL FILE.elf\n", stderr);
        return 2;
    }
    avr_t *avr = chip_new(argv[1], argv[2]);
    Rig rig = {.status = -1};
    avr_register_io_write(avr, RIG_CONSOLE, on_write, &rig);
    avr_register_io_write(avr, RIG_CLOCK, on_write, &rig);
    avr_register_io_write(avr, RIG_EXIT, on_write, &rig);
    avr_register_io_read(avr, RIG_CLOCK, on_read, &rig);
    avr_register_io_read(avr, RIG_STACK, on_read, &rig);
    while (rig.status < 0) {
        if (avr_run(avr) != cpu_Running || avr->cycle > (uint64_t)MOST_SECONDS * CHIP_HZ) {
            fprintf(stderr, "the chip crashed or hung at address 0x%x\n", avr->pc);
            return 99;
        }
        if (rig.timing) {
            watch_stack(&rig, avr);
        }
    }
    return rig.status;
}
