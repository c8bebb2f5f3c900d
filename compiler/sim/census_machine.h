#ifndef SIM_CENSUS_MACHINE_H
#define SIM_CENSUS_MACHINE_H

#include "sim/machine.h"

/* For a program with a census. Its outputs fit int32_t, and so do its codes for frequencies. */
Machine *census_machine_new(const Program *program);

#endif
