#include "firmware/chip.h"

#include <glib.h>
#include <simavr/sim_elf.h>
#include <stdio.h>
#include <stdlib.h>

static void skip_sleep(G_GNUC_UNUSED avr_t *avr, G_GNUC_UNUSED avr_cycle_count_t cycles) {
}

G_GNUC_PRINTF(3, 0)
static void log_errors(G_GNUC_UNUSED avr_t *avr, int level, const char *format, va_list arguments) {
    if (level == LOG_ERROR) {
        vfprintf(stderr, format, arguments);
    }
}

avr_t *chip_new(const char *model, const char *path) {
    avr_global_logger_set(log_errors);
    elf_firmware_t firmware = {0};
    avr_t *avr = avr_make_mcu_by_name(model);
    if (avr == NULL || elf_read_firmware(path, &firmware) != 0 || avr_init(avr) != 0) {
        fprintf(stderr, "cannot load %s into an %s\n", path, model);
        exit(EXIT_FAILURE);
    }
    firmware.frequency = CHIP_HZ;
    avr_load_firmware(avr, &firmware);
    avr->sleep = skip_sleep;
    return avr;
}
