/* Opens the files of users' data. */
#ifndef SIM_LOAD_DATA_FILE_H
#define SIM_LOAD_DATA_FILE_H

#include "front/diagnostics.h"

/* Reads a file, or standard input for "-". Returns NULL after reporting one that is missing, too
 * large or not text. */
Source *data_file_read(const char *path, Diagnostics *diagnostics);

#endif
