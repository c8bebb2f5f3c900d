#include "cli/invocation.h"

ExitCode command_check(char **words) {
    g_autoptr(Invocation) invocation = invocation_new(
        "check", "SPEC", "Reports what is wrong with a spec, and prints nothing if all is well.",
        NULL);
    invocation_add_engine_flags(invocation);
    if (invocation_parse(invocation, words, false)) {
        invocation_lower(invocation);
    }
    return invocation->exit_code;
}
