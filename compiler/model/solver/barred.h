/* Bounds such as `not any(a)` only bar some values. Thousands of them make one row together. */
#ifndef MODEL_SOLVER_BARRED_H
#define MODEL_SOLVER_BARRED_H

#include "model/solver/formula.h"

/* 1 for the values that the axes' bounds let no node hold, and 0 for the others. */
Form *find_barred_values(Workspace *workspace, const GPtrArray *axes);

#endif
