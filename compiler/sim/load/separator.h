/* Tells what separates the fields of delimited text. */
#ifndef SIM_LOAD_SEPARATOR_H
#define SIM_LOAD_SEPARATOR_H

#include <stdbool.h>
#include <stddef.h>

/* A tab, semicolon, comma or bar; or a space, for runs of white space. */
char find_separator(const char *text);

/* The length of the mark that makes this line a comment, or 0. */
size_t comment_mark(const char *line);

/* Such as #REF! or #N/A, which is neither a comment nor a name. */
bool starts_spreadsheet_error(const char *text);

/* Whether a Python dictionary starts here, as networkx writes after a link's ends. */
bool starts_dictionary(const char *text);

#endif
