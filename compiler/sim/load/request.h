/* Checks a request's flags against each other, before any file is opened. */
#ifndef SIM_LOAD_REQUEST_H
#define SIM_LOAD_REQUEST_H

#include "sim/load/network_file.h"
#include "sim/load/scenario.h"

/* Fills options that start from all zeros, and that must be cleared even if this fails. */
bool request_check(const ScenarioRequest *request, const Domain *domain, FileOptions *options,
                   Diagnostics *diagnostics);

void file_options_clear(FileOptions *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FileOptions, file_options_clear)

#endif
