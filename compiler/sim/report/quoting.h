/* Users' text, written so that it stays text. */
#ifndef SIM_REPORT_QUOTING_H
#define SIM_REPORT_QUOTING_H

#include <glib.h>

/* One cell, by RFC 4180. A cell that a spreadsheet would run as a formula gets an apostrophe in
 * front, as does one that starts with an apostrophe. Numbers are left as they are. */
void append_csv_cell(GString *text, const char *raw);

/* The content of an HTML or SVG element, or of a quoted attribute. */
void append_markup(GString *text, const char *raw);

#endif
