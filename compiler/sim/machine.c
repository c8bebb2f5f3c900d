#include "sim/machine.h"

#include "sim/census_machine.h"
#include "sim/interleaved.h"
#include "sim/table_machine.h"

Machine *machine_new(const Program *program) {
    return program->table == NULL    ? interleaved_machine_new(program)
           : program->census != NULL ? census_machine_new(program)
                                     : table_machine_new(program);
}

void machine_free(Machine *machine) {
    if (machine != NULL) {
        machine->destroy(machine);
    }
}
