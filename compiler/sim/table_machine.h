/* The machine of a table, on either bounded engine. */
#ifndef SIM_TABLE_MACHINE_H
#define SIM_TABLE_MACHINE_H

#include "sim/machine.h"

Machine *table_machine_new(const Program *program);

#endif
