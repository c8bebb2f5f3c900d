/* avr_network FILE.elf COUNT: runs emulated ATmega328Ps, wired as in ports/avr/atmega328p.c, by a
 * script on standard input. It fails at the first line that does.
 *
 *     wire CHIP PORT CHIP PORT   joins two serial ports
 *     cut CHIP PORT              parts them
 *     switches CHIP BITS         closes those switches
 *     reset CHIP
 *     damage PERCENT             from now on, of bytes: half of them are lost and half changed
 *     expect LAMPS MS            within that time, port B of every chip comes to show this and
 * keeps it
 */
#include "firmware/chip.h"
#include "support/random.h"

#include <glib.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_io.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_CHIPS = 8,
    BIT_CYCLES = CHIP_HZ / 9600,
    BYTE_CYCLES = 10 * BIT_CYCLES,
    STEADY_MS = 1000,

    PORTB = 0x25,
    PINC = 0x26,
    PIND = 0x29,
    DDRD = 0x2A,
    PORTD = 0x2B,
    RX_BIT = 2,
    TX_BIT = 3
};

typedef struct {
    Random random;
    uint32_t damage_percent;
    uint32_t damaged;
} Noise;

typedef struct Port {
    struct Port *peer;
    Noise *noise;
    GQueue arriving;
    uint64_t busy_until; /* the cycle at which the byte that is coming in ends */
    uint8_t byte;
} Port;

typedef struct {
    avr_t *avr;
    Port ports[2];
    uint8_t switches;

    /* The byte that the chip is sending on port 1, bit by bit. */
    uint64_t next_sample; /* 0 between bytes */
    uint32_t bits;
    uint32_t bit_count;
} Chip;

typedef struct {
    Chip chips[MOST_CHIPS];
    uint32_t count;
    Noise noise;
} Lab;

static void send_byte(const Port *port, uint32_t byte) {
    Noise *noise = port->noise;
    if (port->peer == NULL) {
        return;
    }
    if (random_below(&noise->random, 100) < noise->damage_percent) {
        if (noise->damaged++ % 2 == 0) {
            return;
        }
        byte ^= 1U << random_below(&noise->random, 8);
    }
    g_queue_push_tail(&port->peer->arriving, GUINT_TO_POINTER(byte));
}

static void on_uart_output(G_GNUC_UNUSED avr_irq_t *irq, uint32_t byte, void *port) {
    send_byte(port, byte);
}

static avr_irq_t *uart_line(const Chip *chip, int32_t line) {
    return avr_io_getirq(chip->avr, AVR_IOCTL_UART_GETIRQ('0'), line);
}

static bool starts_byte(Port *port, uint64_t cycle) {
    if (cycle < port->busy_until || port->arriving.length == 0) {
        return false;
    }
    port->byte = (uint8_t)GPOINTER_TO_UINT(g_queue_pop_head(&port->arriving));
    port->busy_until = cycle + BYTE_CYCLES;
    return true;
}

static void drive_inputs(Chip *chip) {
    avr_t *avr = chip->avr;
    if (starts_byte(&chip->ports[0], avr->cycle)) {
        avr_raise_irq(uart_line(chip, UART_IRQ_INPUT), chip->ports[0].byte);
    }
    Port *port = &chip->ports[1];
    starts_byte(port, avr->cycle);
    uint32_t level = 1;
    if (avr->cycle < port->busy_until) {
        const uint32_t framed = 1U << 9 | (uint32_t)port->byte << 1;
        level = framed >> (avr->cycle + BYTE_CYCLES - port->busy_until) / BIT_CYCLES & 1;
    }
    avr->data[PIND] = (uint8_t)(level << RX_BIT);
    avr->data[PINC] = (uint8_t)~chip->switches;
}

/* Reads port 1 as a UART would: in the middle of each bit, by its own clock. */
static void watch_output(Chip *chip) {
    const avr_t *avr = chip->avr;
    const uint32_t level = (uint32_t)(avr->data[PORTD] | ~avr->data[DDRD]) >> TX_BIT & 1;
    if (chip->next_sample == 0 && level == 0) {
        chip->next_sample = avr->cycle + BIT_CYCLES * 3 / 2;
        chip->bits = chip->bit_count = 0;
    } else if (chip->next_sample != 0 && avr->cycle >= chip->next_sample) {
        chip->bits |= level << chip->bit_count++;
        chip->next_sample = chip->bit_count < 9 ? chip->next_sample + BIT_CYCLES : 0;
        if (chip->bit_count == 9 && level == 1) {
            send_byte(&chip->ports[1], chip->bits & UINT8_MAX);
        }
    }
}

static bool run_millisecond(Chip *chip) {
    const uint64_t end = (chip->avr->cycle / (CHIP_HZ / 1000) + 1) * (CHIP_HZ / 1000);
    while (chip->avr->cycle < end) {
        drive_inputs(chip);
        const int32_t state = avr_run(chip->avr);
        if (state != cpu_Running && state != cpu_Sleeping) {
            return false;
        }
        watch_output(chip);
    }
    return true;
}

static bool expect(Lab *lab, uint32_t lamps, uint32_t most_ms) {
    uint32_t settled = 0;
    for (uint32_t ms = 1; settled <= most_ms && ms - settled <= STEADY_MS; ms++) {
        for (Chip *chip = lab->chips; chip < lab->chips + lab->count; chip++) {
            if (!run_millisecond(chip)) {
                printf("chip %td crashed\n", chip - lab->chips);
                return false;
            }
            settled = chip->avr->data[PORTB] == lamps ? settled : ms;
        }
    }
    printf("after %u ms, with %u bytes damaged so far, the lamps show", settled,
           lab->noise.damaged);
    for (uint32_t i = 0; i < lab->count; i++) {
        printf(" %u", lab->chips[i].avr->data[PORTB]);
    }
    putchar('\n');
    return settled <= most_ms;
}

static bool perform(Lab *lab, const char *command, const uint32_t *numbers) {
    Chip *chip = &lab->chips[numbers[0] % lab->count];
    Port *port = &chip->ports[numbers[1] % 2];
    if (strcmp(command, "wire") == 0) {
        port->peer = &lab->chips[numbers[2] % lab->count].ports[numbers[3] % 2];
        port->peer->peer = port;
    } else if (strcmp(command, "cut") == 0 && port->peer != NULL) {
        port->peer->peer = NULL;
        port->peer = NULL;
    } else if (strcmp(command, "switches") == 0) {
        chip->switches = (uint8_t)numbers[1];
    } else if (strcmp(command, "reset") == 0) {
        avr_reset(chip->avr);
        chip->next_sample = 0;
    } else if (strcmp(command, "damage") == 0) {
        lab->noise.damage_percent = numbers[0];
    } else {
        return strcmp(command, "expect") == 0 && expect(lab, numbers[0], numbers[1]);
    }
    return true;
}

static void add_chip(Lab *lab, const char *path) {
    Chip *chip = &lab->chips[lab->count++];
    chip->avr = chip_new("atmega328p", path);
    chip->ports[0].noise = chip->ports[1].noise = &lab->noise;
    uint32_t no_console = 0;
    avr_ioctl(chip->avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_console);
    avr_irq_register_notify(uart_line(chip, UART_IRQ_OUTPUT), on_uart_output, &chip->ports[0]);
}

int main(int argc, char **argv) {
    static Lab lab;
    guint64 count = 0;
    if (argc != 3 || !g_ascii_string_to_unsigned(argv[2], 10, 1, MOST_CHIPS, &count, NULL)) {
        fputs("usage: avr_network FILE.elf COUNT <SCRIPT\n", stderr);
        return 2;
    }
    while (lab.count < count) {
        add_chip(&lab, argv[1]);
    }
    for (char line[100]; fgets(line, sizeof line, stdin) != NULL;) {
        g_auto(GStrv) words = g_strsplit(g_strstrip(line), " ", 5);
        uint32_t numbers[4] = {0};
        for (uint32_t i = 1; i < g_strv_length(words); i++) {
            numbers[i - 1] = (uint32_t)g_ascii_strtoull(words[i], NULL, 0);
        }
        if (words[0] != NULL && !perform(&lab, words[0], numbers)) {
            printf("failed: %s\n", line);
            return 1;
        }
    }
    return 0;
}
