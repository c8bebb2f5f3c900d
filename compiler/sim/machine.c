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

int32_t machine_output_in_c(const Machine *machine, const void *node) {
    return machine->program->model->output_kind == OUTPUT_FREQUENCIES
               ? ((const freqc_node *)node)->output
               : (int32_t)machine->output(machine, node);
}
