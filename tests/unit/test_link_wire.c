/* The bytes on the wire: frames as docs/frames.md gives them, the stream coding and the queue. */
#include "freqc_link.h"
#include "support/random.h"
#include "support/testing.h"

#include <glib.h>
#include <string.h>

static GByteArray *from_hex(const char *text) {
    GByteArray *bytes = g_byte_array_new();
    for (char *end = NULL; *text != '\0'; text = end) {
        const uint8_t byte = (uint8_t)strtoul(text, &end, 16);
        assert_ptr_not_equal(end, text);
        g_byte_array_append(bytes, &byte, 1);
    }
    return bytes;
}

/* A scripted node: it says `message` in every round, whatever it hears. */
typedef struct {
    freqc_link link;
    uint8_t message[8];
} Speaker;

static int speaker_init(G_GNUC_UNUSED freqc_link *link, G_GNUC_UNUSED int32_t input,
                        G_GNUC_UNUSED size_t degree) {
    return FREQC_OK;
}

static int speaker_step(freqc_link *link, G_GNUC_UNUSED const uint8_t *in, uint8_t *out) {
    memcpy(out, ((Speaker *)link)->message, link->engine->message_bytes);
    return 0;
}

static int32_t speaker_output(G_GNUC_UNUSED const freqc_link *link) {
    return 0;
}

static bool speaker_repeatable(G_GNUC_UNUSED const freqc_link *link,
                               G_GNUC_UNUSED const uint8_t *message) {
    return true;
}

/* Plays the manual's table of frames against one node. */
static void play_the_manuals_frames(size_t message_bytes, size_t column) {
    const freqc_link_engine engine = {0x12345678,   message_bytes,  speaker_init,      NULL,
                                      speaker_step, speaker_output, speaker_repeatable};
    Speaker speaker = {.message = {0xC5}};
    uint8_t port[FREQC_PORT_BYTES(sizeof speaker.message)];
    uint8_t frame[FREQC_FRAME_BYTES(sizeof speaker.message)];
    assert_int_equal(freqc_link_init(&speaker.link, &engine, port, 1, NULL, 0, 0), FREQC_OK);
    for (uint32_t now = 0; now <= 1000; now += 500) {
        freqc_link_poll(&speaker.link, now);
    }
    g_autofree char *manual = NULL;
    assert_true(g_file_get_contents("docs/frames.md", &manual, NULL, NULL));
    g_auto(GStrv) lines = g_strsplit(manual, "\n", -1);
    uint32_t played = 0;
    for (char **line = lines; *line != NULL; line++) {
        const bool sends = g_str_has_prefix(*line, "| sends ");
        if (!sends && !g_str_has_prefix(*line, "| receives ")) {
            continue;
        }
        g_auto(GStrv) cells = g_strsplit(*line, "`", -1);
        g_autoptr(GByteArray) bytes = from_hex(cells[2 * column + 1]);
        if (sends) {
            assert_int_equal(freqc_link_send(&speaker.link, 0, frame), bytes->len);
            assert_memory_equal(frame, bytes->data, bytes->len);
        } else {
            assert_int_equal(freqc_link_receive(&speaker.link, 0, bytes->data, bytes->len), 0);
            freqc_link_poll(&speaker.link, 1000);
        }
        played++;
    }
    assert_int_equal(played, 8);
}

static void frames_are_as_the_manual_gives_them(G_GNUC_UNUSED void **state) {
    play_the_manuals_frames(3, 0);
    play_the_manuals_frames(4, 1);
    assert_int_equal(FREQC_FRAME_BYTES(3), 8);
}

static void the_checks_are_the_published_crcs(G_GNUC_UNUSED void **state) {
    const uint8_t *digits = (const uint8_t *)"123456789";
    assert_int_equal(freqc_frame_check(0, 2, digits, 9) ^ 0xFFFF, 0xEA82);
    assert_int_equal(freqc_frame_check(UINT32_MAX, 4, digits, 9) ^ UINT32_MAX, 0xE3069283);
}

/* The check is linear, so an error passes just where the checks of its bits sum to 0. No odd number
 * can, as each has odd parity; and no 2 or 4 can, as no two pairs have the same sum. */
static void the_short_check_catches_any_five_wrong_bits(G_GNUC_UNUSED void **state) {
    uint32_t checks[64];
    g_autofree bool *is_sum = g_new0(bool, 1 << 16);
    is_sum[0] = true;
    for (uint32_t bit = 0; bit < G_N_ELEMENTS(checks); bit++) {
        uint8_t frame[8] = {0};
        frame[bit / 8] = (uint8_t)(1 << bit % 8);
        checks[bit] = freqc_frame_check(0, 2, frame, sizeof frame);
        assert_true(__builtin_parity(checks[bit]));
        for (uint32_t other = 0; other < bit; other++) {
            assert_false(is_sum[checks[bit] ^ checks[other]]);
            is_sum[checks[bit] ^ checks[other]] = true;
        }
    }
}

static void the_stream_coding_is_cobs(G_GNUC_UNUSED void **state) {
    uint8_t wire[FREQC_STREAM_BYTES(4)];
    assert_int_equal(freqc_stream_encode((const uint8_t *)"\x11\x22\0\x33", 4, wire), 7);
    assert_memory_equal(wire, "\0\x03\x11\x22\x02\x33\0", 7);
}

static void a_frame_follows_any_noise(G_GNUC_UNUSED void **state) {
    Random random = {1};
    for (size_t trial = 0; trial < 3000; trial++) {
        const size_t length = 1 + trial / 5;
        g_autofree uint8_t *frame = g_malloc(length);
        g_autofree uint8_t *decoded = g_malloc(length);
        g_autofree uint8_t *wire = g_malloc(FREQC_STREAM_BYTES(length));
        for (size_t i = 0; i < length; i++) {
            const bool zero = random_chance(&random, (double)(trial % 5) / 4);
            frame[i] = zero ? 0 : (uint8_t)(1 + random_below(&random, UINT8_MAX));
        }
        const size_t wire_length = freqc_stream_encode(frame, length, wire);
        freqc_stream_decoder decoder = {0};
        for (uint32_t noise = random_below(&random, 700); noise > 0; noise--) {
            freqc_stream_decode(&decoder, (uint8_t)random_next(&random), 0, decoded, length);
        }
        for (size_t capacity = length - 1; capacity <= length; capacity++) {
            freqc_stream_decode(&decoder, wire[0], 0, decoded, length);
            for (size_t i = 1; i < wire_length; i++) {
                assert_int_equal(freqc_stream_decode(&decoder, wire[i], 0, decoded, capacity),
                                 i + 1 == wire_length && capacity == length ? length : 0);
            }
        }
        assert_memory_equal(decoded, frame, length);
    }
}

/* Its sender dies at some byte, and the rest comes late: as noise, or as the next frame's start. */
static void a_frame_with_a_pause_in_it_is_dropped(G_GNUC_UNUSED void **state) {
    static const uint8_t WIRE[] = {0, 3, 0x11, 0x22, 2, 0x33, 0};
    for (size_t late = 0; late < sizeof WIRE; late++) {
        for (uint32_t pause = FREQC_STREAM_PAUSE_MS; pause <= FREQC_STREAM_PAUSE_MS + 1; pause++) {
            freqc_stream_decoder decoder = {0};
            uint8_t frame[4];
            uint32_t now = UINT32_MAX - 50;
            size_t length = 0;
            for (size_t i = 0; i < sizeof WIRE; i++) {
                now += i == late ? pause : 1;
                length = freqc_stream_decode(&decoder, WIRE[i], now, frame, sizeof frame);
            }
            assert_int_equal(length, late == 0 || pause == FREQC_STREAM_PAUSE_MS ? 4 : 0);
        }
    }
}

static void a_queue_holds_one_byte_less_than_its_size(G_GNUC_UNUSED void **state) {
    for (size_t size = 2; size <= 256; size++) {
        g_autofree uint8_t *storage = g_malloc(size);
        freqc_queue queue = {0, 0};
        for (size_t lap = 0; lap < 3; lap++) {
            uint8_t byte = 0;
            for (size_t i = 0; i < size; i++) {
                assert_int_equal(freqc_queue_put(&queue, storage, size, (uint8_t)i), i + 1 < size);
            }
            for (size_t i = 0; i + 1 < size; i++) {
                assert_true(freqc_queue_get(&queue, storage, size, &byte));
                assert_int_equal(byte, i);
            }
            assert_false(freqc_queue_get(&queue, storage, size, &byte));
        }
    }
}

static void a_queue_takes_whole_frames_or_nothing(G_GNUC_UNUSED void **state) {
    static const uint8_t BYTES[300] = {1, 2, 3, 4, 5, 6, 7, 8, 9};
    uint8_t storage[25];
    uint8_t frame[8];
    uint8_t port = 0;
    freqc_queue queue = {0, 0};
    for (size_t lap = 0; lap < sizeof storage; lap++) {
        assert_false(freqc_queue_put_frame(&queue, storage, sizeof storage, 0, BYTES, 258));
        assert_true(freqc_queue_put_frame(&queue, storage, sizeof storage, 1, BYTES, 9));
        assert_true(freqc_queue_put_frame(&queue, storage, sizeof storage, 2, BYTES, 8));
        assert_false(freqc_queue_put_frame(&queue, storage, sizeof storage, 3, BYTES, 2));
        assert_int_equal(freqc_queue_get_frame(&queue, storage, sizeof storage, &port, frame, 8),
                         8);
        assert_int_equal(port, 2);
        assert_memory_equal(frame, BYTES, 8);
        assert_int_equal(freqc_queue_get_frame(&queue, storage, sizeof storage, &port, frame, 8),
                         0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frames_are_as_the_manual_gives_them),
        cmocka_unit_test(the_checks_are_the_published_crcs),
        cmocka_unit_test(the_short_check_catches_any_five_wrong_bits),
        cmocka_unit_test(the_stream_coding_is_cobs),
        cmocka_unit_test(a_frame_follows_any_noise),
        cmocka_unit_test(a_frame_with_a_pause_in_it_is_dropped),
        cmocka_unit_test(a_queue_holds_one_byte_less_than_its_size),
        cmocka_unit_test(a_queue_takes_whole_frames_or_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
