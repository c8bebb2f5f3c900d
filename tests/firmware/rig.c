#include "rig.h"

#if defined(__AVR__)
#include "rig_registers.h"

#define PORT(address) (*(volatile uint8_t *)(address))

static void put(char character) {
    PORT(RIG_CONSOLE) = (uint8_t)character;
}

static uint32_t read_number(volatile const uint8_t *port, uint8_t bytes) {
    uint32_t number = 0;
    for (uint8_t i = 0; i < bytes; i++) {
        ((uint8_t *)&number)[i] = *port;
    }
    return number;
}

uint32_t rig_clock(void) {
    PORT(RIG_CLOCK) = 0;
    return read_number(&PORT(RIG_CLOCK), 4);
}

uint16_t rig_deepest_stack(void) {
    return (uint16_t)read_number(&PORT(RIG_STACK), 2);
}

int main(void) {
    PORT(RIG_EXIT) = (uint8_t)rig_main();
    return 0;
}

#elif __STDC_HOSTED__
#include <stdio.h>

static void put(char character) {
    putchar(character);
}

uint32_t rig_clock(void) {
    return 0;
}

uint16_t rig_deepest_stack(void) {
    return 0;
}

int main(void) {
    return rig_main();
}

#else
#include "start.h"

#include <stdbool.h>

enum {
    PAINT = 0x5AA5C33C,
    PAINTED_WORDS = 192,
    OWN_WORDS = 16,

    SEMIHOSTING_PUT = 0x03,
    SEMIHOSTING_EXIT = 0x20,
    SEMIHOSTING_FINISHED = 0x20026
};

#ifdef __arm__
#define TIMER_START REGISTER(0x40008000)
#define TIMER_CAPTURE REGISTER(0x40008040)
#define TIMER_WIDTH REGISTER(0x40008508)
#define TIMER_PRESCALER REGISTER(0x40008510)
#define TIMER_CAPTURED REGISTER(0x40008540)

static void ask_host(uint32_t operation, const void *argument) {
    register uint32_t r0 __asm__("r0") = operation;
    register const void *r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
}

/* With -icount shift=10 an instruction takes 1,024 ns, which is 16.384 ticks at 16 MHz. A
 * timing may last two million instructions. */
static inline uint32_t instruction_count(void) {
    static uint32_t before;
    static uint32_t instructions;
    TIMER_CAPTURE = 1;
    const uint32_t ticks = TIMER_CAPTURED;
    instructions += ((ticks - before) * 125 + 1024) >> 11;
    before = ticks;
    return instructions;
}

static void boot(void) {
    TIMER_WIDTH = 3;
    TIMER_PRESCALER = 0;
    TIMER_START = 1;
    start();
}

__attribute__((section(".boot"), used)) static const struct {
    uint32_t *stack;
    void (*reset)(void);
} vectors = {stack_top, boot};
#else
static void ask_host(uint32_t operation, const void *argument) {
    register uint32_t a0 __asm__("a0") = operation;
    register const void *a1 __asm__("a1") = argument;
    __asm__ volatile(".balign 16\n.option push\n.option norvc\n"
                     "slli zero, zero, 0x1F\nebreak\nsrai zero, zero, 7\n.option pop"
                     : "+r"(a0)
                     : "r"(a1)
                     : "memory");
}

/* With -icount shift=0 this counts instructions. */
static inline uint32_t instruction_count(void) {
    uint32_t instructions;
    __asm__ volatile("csrr %0, minstret" : "=r"(instructions));
    return instructions;
}
#endif

static uint16_t deepest_stack;

/* Paints the free stack before a timing, and looks for the deepest mark after it. The words nearest
 * the caller hold the frames of this function itself, and are left alone. */
uint32_t rig_clock(void) {
    static bool timing;
    volatile uint32_t *top = __builtin_dwarf_cfa();
    const uint32_t now = instruction_count();
    for (uint16_t depth = PAINTED_WORDS; depth > OWN_WORDS; depth--) {
        if (timing && top[-depth] != PAINT && 4 * depth > deepest_stack) {
            deepest_stack = (uint16_t)(4 * depth);
        }
        top[-depth] = PAINT;
    }
    timing = !timing;
    return timing ? instruction_count() : now;
}

uint16_t rig_deepest_stack(void) {
    return deepest_stack;
}

static void put(char character) {
    ask_host(SEMIHOSTING_PUT, &character);
}

int main(void) {
    const uint32_t result[2] = {SEMIHOSTING_FINISHED, (uint32_t)rig_main()};
    ask_host(SEMIHOSTING_EXIT, result);
    return 0;
}
#endif

void rig_report(const char *name, uint32_t number) {
    for (; *name != '\0'; name++) {
        put(*name);
    }
    put(' ');
    uint32_t power = 1;
    while (number / power >= 10) {
        power *= 10;
    }
    for (; power != 0; power /= 10) {
        put((char)('0' + number / power % 10));
    }
    put('\n');
}
