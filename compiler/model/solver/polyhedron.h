/* The integer points that meet linear inequalities, in variables that are not negative: the part
 * of the solver that is isl's. */
#ifndef MODEL_SOLVER_POLYHEDRON_H
#define MODEL_SOLVER_POLYHEDRON_H

#include "model/solver/system.h"

typedef struct Polyhedron Polyhedron;

/* Every coefficient and bound starts at 0. */
Polyhedron *polyhedron_new(Workspace *workspace, uint32_t variable_count, uint32_t row_count);
void polyhedron_free(Polyhedron *polyhedron);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Polyhedron, polyhedron_free)

/* A row says that the sum of its coefficients times the variables is at least its bound. */
mpz_ptr polyhedron_coefficient(Polyhedron *polyhedron, uint32_t row, uint32_t variable);
mpz_ptr polyhedron_bound(Polyhedron *polyhedron, uint32_t row);

/* Finds a point with the least sum of the first `minimized` variables; with 0, any point. */
SolverResult polyhedron_solve(Polyhedron *polyhedron, uint32_t minimized);

/* Of the point that was found. */
mpz_srcptr polyhedron_coordinate(const Polyhedron *polyhedron, uint32_t variable);

#endif
