/* Says what each name in an expression means, checks its types, and folds its constants. */
#ifndef MODEL_RESOLVE_H
#define MODEL_RESOLVE_H

#include "model/storage.h"

typedef enum {
    LET_WAITING,
    LET_RESOLVING,
    LET_RESOLVED,
    LET_FAULTY,
} LetState;

typedef struct {
    const Statement *statement;
    uint32_t index;
    LetState state;
} Let;

typedef struct {
    const Source *source;
    Diagnostics *diagnostics;
    const Domain *input;     /* of size 0 until its range is known */
    GHashTable *values;      /* an input value's name, to its place in `input->names` */
    GHashTable *let_by_name; /* to a Let */
    GPtrArray *lets;
    uint32_t depth;
} Resolver;

/* Each gives false after reporting a fault, or on meeting one that was reported before. */
bool resolve_let(Resolver *resolver, Let *let);
bool resolve_network_condition(Resolver *resolver, Expr *expr);
bool resolve_network_term(Resolver *resolver, Expr *expr);
bool resolve_rational(Resolver *resolver, Expr *expr, const char *what);
bool resolve_integer(Resolver *resolver, Expr *expr, const char *what);

/* For the files of the resolver itself. */
bool resolve_expr(Resolver *resolver, Expr *expr);
bool resolve_set(Resolver *resolver, Expr *call);
bool resolve_name(Resolver *resolver, Expr *expr);
bool resolve_function(Resolver *resolver, Expr *call);
bool require_node_scope(Resolver *resolver, const Expr *call, const Expr *argument);
bool require_range_input(Resolver *resolver, Span span, const char *word);
bool resolver_fail(Resolver *resolver, Span span, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* A hint costs a search of all names, which is wasted once errors are no longer shown. */
bool resolver_wants_hints(const Resolver *resolver);

bool is_built_in(const char *name);
bool is_value_output(const char *name);

#endif
