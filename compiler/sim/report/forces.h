/* A layout for networks that have no positions. */
#ifndef SIM_REPORT_FORCES_H
#define SIM_REPORT_FORCES_H

#include "sim/report/drawing.h"

/* Turning by this again and again spreads points most evenly. */
#define GOLDEN_ANGLE 2.399963229728653

void lay_out_by_forces(const Network *network, Spot *spots);

#endif
