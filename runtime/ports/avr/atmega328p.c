/* An ATmega328P at 16 MHz, as on an Arduino Uno. The chip has one UART and a line or ring needs
 * two, so a timer makes the second.
 *
 *     port 0    receives on PD0, sends on PD1 (the USART)
 *     port 1    receives on PD2, sends on PD3
 *     switches  PC0 (yes) and PC1 (no), to ground
 *     lamps     PB0 (yes) and PB1 (no), lit when high */
#define F_CPU 16000000UL
#define BAUD 9600

#include "board.h"
#include "freqc_queue.h"

#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <util/setbaud.h>

enum {
    SAMPLES_PER_BIT = 3,
    BOTH = BOARD_YES | BOARD_NO
};

/* The interrupts only queue bytes. All calls of the link layer are made by the main loop. */
static freqc_queue queues[2];
static volatile uint8_t received[2][32];

static volatile uint8_t ticks;

/* Port 1's next byte, which the interrupt owns while `waiting` is set. */
static volatile uint8_t next_byte;
static volatile bool waiting;

ISR(TIMER0_COMPA_vect) {
    ticks++;
}

ISR(USART_RX_vect) {
    freqc_queue_put(&queues[0], received[0], sizeof received[0], UDR0);
}

/* Reads each bit in its middle third, counting from the start bit's edge. */
static inline void sample_line(void) {
    static uint8_t bits_left;
    static uint8_t delay;
    static uint8_t byte;
    const bool high = bit_is_set(PIND, PD2);
    if (bits_left == 0) {
        if (!high) {
            bits_left = 9;
            delay = SAMPLES_PER_BIT + 1;
        }
    } else if (--delay == 0) {
        delay = SAMPLES_PER_BIT;
        if (--bits_left != 0) {
            byte = (uint8_t)(byte >> 1 | (high ? 0x80 : 0));
        } else if (high) {
            freqc_queue_put(&queues[1], received[1], sizeof received[1], byte);
        }
    }
}

static inline void drive_line(void) {
    static uint16_t bits; /* still to send, with the start and stop bits */
    if (bits == 0) {
        if (!waiting) {
            return;
        }
        bits = (uint16_t)(next_byte << 1 | 1 << 9);
        waiting = false;
    }
    if ((bits & 1) != 0) {
        PORTD |= _BV(PD3);
    } else {
        PORTD &= (uint8_t)~_BV(PD3);
    }
    bits >>= 1;
}

ISR(TIMER2_COMPA_vect) {
    static uint8_t sample;
    sample_line();
    if (++sample == SAMPLES_PER_BIT) {
        sample = 0;
        drive_line();
    }
}

uint8_t board_start(void) {
    PORTC = BOTH; /* pull-ups */
    DDRB = BOTH;
    PORTD = _BV(PD0) | _BV(PD2) | _BV(PD3);
    DDRD = _BV(PD3);

    UBRR0 = UBRR_VALUE;
    UCSR0A = USE_2X << U2X0;
    UCSR0C = _BV(UCSZ01) | _BV(UCSZ00);
    UCSR0B = _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0);

    TCCR0A = _BV(WGM01);
    TCCR0B = _BV(CS01) | _BV(CS00);
    OCR0A = F_CPU / 64 / 1000 - 1;
    TIMSK0 = _BV(OCIE0A);

    TCCR2A = _BV(WGM21);
    TCCR2B = _BV(CS21);
    OCR2A = F_CPU / 8 / BAUD / SAMPLES_PER_BIT - 1;
    TIMSK2 = _BV(OCIE2A);

    SMCR = _BV(SE); /* the idle mode, in which the timers run */
    sei();
    return 2;
}

uint32_t board_tick(void) {
    static uint32_t now;
    while (ticks == (uint8_t)now) {
        sleep_cpu();
    }
    now += (uint8_t)(ticks - now);
    return now;
}

bool board_read(uint8_t port, uint8_t *byte) {
    return freqc_queue_get(&queues[port], received[port], sizeof received[port], byte);
}

bool board_write(uint8_t port, uint8_t byte) {
    if (port == 0 ? bit_is_clear(UCSR0A, UDRE0) : waiting) {
        return false;
    }
    if (port == 0) {
        UDR0 = byte;
    } else {
        next_byte = byte;
        waiting = true;
    }
    return true;
}

uint8_t board_switches(void) {
    return (uint8_t)(~PINC & BOTH);
}

void board_set_lamps(uint8_t lamps) {
    PORTB = lamps;
}
