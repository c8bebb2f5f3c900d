/* The first BBC micro:bit: an nRF51822, whose core is a Cortex-M0. It has one UART, so it can end
 * a line.
 *
 *     port 0    receives on the ring marked 1, sends on the ring marked 0
 *     switches  buttons A (yes) and B (no)
 *     lamps     two of the display's LEDs */
#include "board.h"
#include "freqc_queue.h"
#include "start.h"

#define CLOCK_START_CRYSTAL REGISTER(0x40000000)

#define UART_START_RX REGISTER(0x40002000)
#define UART_START_TX REGISTER(0x40002008)
#define UART_RECEIVED REGISTER(0x40002108)
#define UART_SENT REGISTER(0x4000211C)
#define UART_INTERRUPTS REGISTER(0x40002304)
#define UART_ENABLE REGISTER(0x40002500)
#define UART_TX_PIN REGISTER(0x4000250C)
#define UART_RX_PIN REGISTER(0x40002514)
#define UART_RXD REGISTER(0x40002518)
#define UART_TXD REGISTER(0x4000251C)
#define UART_BAUD_RATE REGISTER(0x40002524)

#define TIMER_START REGISTER(0x40008000)
#define TIMER_MATCHED REGISTER(0x40008140)
#define TIMER_SHORTCUTS REGISTER(0x40008200)
#define TIMER_INTERRUPTS REGISTER(0x40008304)
#define TIMER_PRESCALER REGISTER(0x40008510)
#define TIMER_MATCH REGISTER(0x40008540)

#define GPIO_OUT REGISTER(0x50000504)
#define GPIO_IN REGISTER(0x50000510)
#define GPIO_OUTPUTS REGISTER(0x50000518)
#define GPIO_CONFIGURATION(pin) REGISTER(0x50000700 + 4 * (pin))

#define NVIC_ENABLE REGISTER(0xE000E100)

enum {
    RX_PIN = 2,
    TX_PIN = 3,
    COLUMN_PIN = 4, /* low, so that a high row lights one LED */
    FIRST_ROW_PIN = 13,
    BUTTON_A_PIN = 17,
    BUTTON_B_PIN = 26,
    PULLED_UP_INPUT = 3 << 2,

    UART_INTERRUPT = 2,
    TIMER_INTERRUPT = 8
};

/* The interrupt only queues bytes. All calls of the link layer are made by the main loop. */
static freqc_queue queue;
static volatile uint8_t received[64];

static volatile uint32_t ticks;

static void on_byte(void) {
    while (UART_RECEIVED != 0) {
        UART_RECEIVED = 0;
        freqc_queue_put(&queue, received, sizeof received, (uint8_t)UART_RXD);
    }
}

static void on_tick(void) {
    if (TIMER_MATCHED != 0) {
        TIMER_MATCHED = 0;
        ticks++;
    }
}

__attribute__((section(".boot"), used)) static const struct {
    uint32_t *stack;
    void (*exceptions[15])(void);
    void (*interrupts[TIMER_INTERRUPT + 1])(void);
} vectors = {stack_top, {start}, {[UART_INTERRUPT] = on_byte, [TIMER_INTERRUPT] = on_tick}};

uint8_t board_start(void) {
    CLOCK_START_CRYSTAL = 1;
    GPIO_CONFIGURATION(BUTTON_A_PIN) = PULLED_UP_INPUT;
    GPIO_CONFIGURATION(BUTTON_B_PIN) = PULLED_UP_INPUT;
    GPIO_CONFIGURATION(RX_PIN) = PULLED_UP_INPUT;
    board_set_lamps(0);
    GPIO_OUTPUTS = 1 << TX_PIN | 1 << COLUMN_PIN | 3 << FIRST_ROW_PIN;

    UART_TX_PIN = TX_PIN;
    UART_RX_PIN = RX_PIN;
    UART_BAUD_RATE = 0x00275000; /* 9600 */
    UART_ENABLE = 4;
    UART_INTERRUPTS = 1 << 2; /* a byte has come */
    UART_START_RX = 1;
    UART_START_TX = 1;
    UART_TXD = 0; /* a gap between frames, after which UART_SENT tells when to send */

    TIMER_PRESCALER = 4; /* 1 MHz */
    TIMER_MATCH = 1000;
    TIMER_SHORTCUTS = 1; /* a match clears the count */
    TIMER_INTERRUPTS = 1 << 16;
    TIMER_START = 1;

    NVIC_ENABLE = 1 << UART_INTERRUPT | 1 << TIMER_INTERRUPT;
    return 1;
}

uint32_t board_tick(void) {
    __asm__ volatile("wfi");
    return ticks;
}

bool board_read(uint8_t port, uint8_t *byte) {
    (void)port;
    return freqc_queue_get(&queue, received, sizeof received, byte);
}

bool board_write(uint8_t port, uint8_t byte) {
    (void)port;
    if (UART_SENT == 0) {
        return false;
    }
    UART_SENT = 0;
    UART_TXD = byte;
    return true;
}

uint8_t board_switches(void) {
    const uint32_t low = ~GPIO_IN;
    return (uint8_t)((low >> BUTTON_A_PIN & 1) * BOARD_YES | (low >> BUTTON_B_PIN & 1) * BOARD_NO);
}

void board_set_lamps(uint8_t lamps) {
    GPIO_OUT = (uint32_t)lamps << FIRST_ROW_PIN | 1 << TX_PIN;
}
