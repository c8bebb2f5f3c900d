/* Reads a network from a file of any supported format, which it tells from the content. */
#ifndef SIM_LOAD_NETWORK_FILE_H
#define SIM_LOAD_NETWORK_FILE_H

#include "sim/load/draft.h"

typedef enum {
    FORMAT_UNKNOWN,
    FORMAT_LINKS,
    FORMAT_POSITIONS,
    FORMAT_GRAPHML,
    FORMAT_GML,
    FORMAT_PAJEK,
    FORMAT_DOT,
    FORMAT_GRAPH6,
    FORMAT_MATRIX_MARKET,
} Format;

typedef enum {
    HEADER_UNKNOWN,
    HEADER_PRESENT,
    HEADER_ABSENT,
} HeaderChoice;

/* What the flags say about the file. All zeros says nothing. */
typedef struct {
    Format format;
    HeaderChoice header;
    char **ends;  /* two columns */
    double range; /* 0 if not given */
    const char *quality;
    bool ignore_quality;
    bool has_floor;
    double floor;
    const char *attribute;
} FileOptions;

/* One file on its way into a draft. */
typedef struct {
    const Source *source;
    const FileOptions *options;
    Draft *draft;
    Diagnostics *diagnostics;
} NetworkFile;

/* By its name for --graph-format; FORMAT_UNKNOWN for any other. */
Format format_named(const char *name);
void append_format_names(GString *text);

bool network_file_read(const NetworkFile *file);

/* The readers of the formats. Each reports its own faults. */
bool read_network_table(const NetworkFile *file);
bool read_graphml(const NetworkFile *file);
bool read_gml(const NetworkFile *file);
bool read_pajek(const NetworkFile *file);
bool read_dot(const NetworkFile *file);
bool read_graph6(const NetworkFile *file);
bool read_matrix_market(const NetworkFile *file);

/* Whether the first word has just the length that its first characters promise in graph6. */
bool starts_with_graph6(const char *text);

/* For the readers. These report an error and return false; NO_SPAN blames the whole file. */
bool file_fault(const NetworkFile *file, Span span, const char *format, ...) G_GNUC_PRINTF(3, 4);
bool file_too_large(const NetworkFile *file, Span span);

/* The span of the line with that number, from 1; NO_SPAN if there is none. */
Span line_span(const Source *source, uint64_t line);

#endif
