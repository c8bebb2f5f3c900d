/* A HiFive1 Rev B: an FE310-G002, whose core is RV32IMAC. Its UARTs hold 8 bytes each, so one look
 * a millisecond is enough, and no interrupt is taken.
 *
 *     port 0    receives on GPIO 16, sends on GPIO 17
 *     port 1    receives on GPIO 23, sends on GPIO 18
 *     switches  GPIO 0 (yes) and GPIO 1 (no), to ground
 *     lamps     the green (yes) and the red (no) LED */
#include "board.h"
#include "start.h"

/* QEMU 7 counts at 10 MHz instead. */
#ifndef BOARD_TIMER_HZ
#define BOARD_TIMER_HZ 32768
#endif

#define CRYSTAL_CONFIGURATION REGISTER(0x10008004)
#define PLL_CONFIGURATION REGISTER(0x10008008)
#define PLL_DIVIDER REGISTER(0x1000800C)

#define TIMER_ALARM_LOW REGISTER(0x02004000)
#define TIMER_ALARM_HIGH REGISTER(0x02004004)
#define TIMER_LOW REGISTER(0x0200BFF8)
#define TIMER_HIGH REGISTER(0x0200BFFC)

#define GPIO_IN REGISTER(0x10012000)
#define GPIO_INPUTS REGISTER(0x10012004)
#define GPIO_OUTPUTS REGISTER(0x10012008)
#define GPIO_OUT REGISTER(0x1001200C)
#define GPIO_PULL_UPS REGISTER(0x10012010)
#define GPIO_PERIPHERALS REGISTER(0x10012038)
#define GPIO_INVERTED REGISTER(0x10012040)

#define UART(port, offset) REGISTER(0x10013000U + 0x10000U * (port) + (offset))
#define UART_TX(port) UART(port, 0x00)
#define UART_RX(port) UART(port, 0x04)
#define UART_TX_CONTROL(port) UART(port, 0x08)
#define UART_RX_CONTROL(port) UART(port, 0x0C)
#define UART_DIVISOR(port) UART(port, 0x18)

/* The crystal is ready; a UART's queue is full, or empty. */
#define TOP_BIT 0x80000000U

enum {
    CRYSTAL_HZ = 16000000,
    CRYSTAL_ON = 1 << 30,
    PLL_SELECTED = 1 << 16,
    PLL_PASSES_CRYSTAL = 3 << 17,
    PLL_UNDIVIDED = 1 << 8,

    SWITCH_PINS = BOARD_YES | BOARD_NO,
    RX_PINS = 1 << 16 | 1 << 23,
    TX_PINS = 1 << 17 | 1 << 18,
    GREEN_PIN = 1 << 19,
    RED_PIN = 1 << 22,

    TIMER_WAKES = 1 << 7
};

uint8_t board_start(void) {
    CRYSTAL_CONFIGURATION = CRYSTAL_ON;
    while ((CRYSTAL_CONFIGURATION & TOP_BIT) == 0) {
    }
    PLL_DIVIDER = PLL_UNDIVIDED;
    PLL_CONFIGURATION |= PLL_PASSES_CRYSTAL;
    PLL_CONFIGURATION |= PLL_SELECTED;

    GPIO_PULL_UPS = SWITCH_PINS | RX_PINS;
    GPIO_INPUTS = SWITCH_PINS;
    GPIO_INVERTED = GREEN_PIN | RED_PIN;
    GPIO_OUTPUTS = GREEN_PIN | RED_PIN;
    GPIO_PERIPHERALS = RX_PINS | TX_PINS;
    for (uint8_t port = 0; port < 2; port++) {
        UART_DIVISOR(port) = CRYSTAL_HZ / 9600 - 1;
        UART_TX_CONTROL(port) = 1;
        UART_RX_CONTROL(port) = 1;
    }
    __asm__ volatile("csrw mie, %0" : : "r"(TIMER_WAKES));
    return 2;
}

static uint64_t timer_count(void) {
    for (;;) {
        const uint32_t high = TIMER_HIGH;
        const uint32_t low = TIMER_LOW;
        if (high == TIMER_HIGH) {
            return (uint64_t)high << 32 | low;
        }
    }
}

uint32_t board_tick(void) {
    const uint64_t alarm = timer_count() + BOARD_TIMER_HZ / 1000;
    TIMER_ALARM_HIGH = (uint32_t)(alarm >> 32);
    TIMER_ALARM_LOW = (uint32_t)alarm;
    __asm__ volatile("wfi");
    /* In fixed point, as a 64-bit division would need the compiler's library. */
    return (uint32_t)(timer_count() * ((UINT64_C(1000) << 32) / BOARD_TIMER_HZ) >> 32);
}

bool board_read(uint8_t port, uint8_t *byte) {
    const uint32_t word = UART_RX(port);
    *byte = (uint8_t)word;
    return (word & TOP_BIT) == 0;
}

bool board_write(uint8_t port, uint8_t byte) {
    if ((UART_TX(port) & TOP_BIT) != 0) {
        return false;
    }
    UART_TX(port) = byte;
    return true;
}

uint8_t board_switches(void) {
    return (uint8_t)(~GPIO_IN & SWITCH_PINS);
}

void board_set_lamps(uint8_t lamps) {
    GPIO_OUT =
        ((lamps & BOARD_YES) != 0 ? GREEN_PIN : 0U) | ((lamps & BOARD_NO) != 0 ? RED_PIN : 0U);
}
