#include "sim/observer.h"

void observe_node(const Observer *first, uint64_t time, const NodeSight *sight) {
    for (const Observer *observer = first; observer != NULL; observer = observer->next) {
        if (observer->node != NULL) {
            observer->node(observer->context, time, sight);
        }
    }
}

void observe_link(const Observer *first, uint64_t time, uint32_t a, uint32_t b, bool up) {
    for (const Observer *observer = first; observer != NULL; observer = observer->next) {
        if (observer->link != NULL) {
            observer->link(observer->context, time, a, b, up);
        }
    }
}

void observe_moment(const Observer *first, uint64_t time, uint32_t right_count,
                    uint32_t alive_count) {
    for (const Observer *observer = first; observer != NULL; observer = observer->next) {
        if (observer->moment != NULL) {
            observer->moment(observer->context, time, right_count, alive_count);
        }
    }
}
