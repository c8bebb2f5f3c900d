/* A user's program, with two specs. It exits with 0 if a lone node of each is right. */
#include "ballot.h"
#include "top_reading.h"

int main(void) {
    static ballot_link vote;
    top_reading_node top;
    if (ballot_link_init(&vote, NULL, 0, NULL, BALLOT_IN_YES, 0) != FREQC_OK ||
        top_reading_init(&top, 7, 0) != FREQC_OK) {
        return 1;
    }
    ballot_link_poll(&vote, 0);
    return ballot_link_output(&vote) == BALLOT_OUT_WON && top_reading_output(&top) == 7 ? 0 : 2;
}
