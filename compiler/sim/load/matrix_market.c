/* Matrix Market: a square matrix whose entries other than 0 are links. Nodes count from 1. */
#include "sim/load/decimal.h"
#include "sim/load/names.h"
#include "sim/load/network_file.h"
#include "sim/load/rows.h"
#include "sim/load/size_limits.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

typedef struct {
    const NetworkFile *file;
    bool dense;
    uint32_t values;  /* in an entry: none for a pattern, two for a complex number */
    bool triangular;  /* only the lower half is listed */
    uint32_t skipped; /* 1 if the diagonal is not listed */
    uint32_t size;
    uint64_t entries;
    Link next; /* of a dense matrix, which is listed column by column */
} Matrix;

static bool read_banner(Matrix *matrix) {
    const char *const text = matrix->file->source->text;
    const char *line = text + strspn(text, " \t\n");
    const size_t length = strcspn(line, "\n");
    g_autofree char *banner = g_ascii_strdown(line, (gssize)length);
    matrix->dense = strstr(banner, "array") != NULL;
    matrix->values = strstr(banner, "pattern") ? 0 : strstr(banner, "complex") ? 2 : 1;
    matrix->triangular = strstr(banner, "symmetric") || strstr(banner, "hermitian");
    matrix->skipped = strstr(banner, "skew") != NULL;
    const uint32_t begin = (uint32_t)(line - text);
    return (matrix->dense ? matrix->values > 0 : strstr(banner, "coordinate") != NULL) ||
           file_fault(matrix->file, (Span){begin, begin + (uint32_t)length},
                      "expected a line like '%%%%MatrixMarket matrix coordinate real general'");
}

static bool read_sizes(Matrix *matrix, const Row *row) {
    uint32_t numbers[3] = {0};
    bool valid = row->count == (matrix->dense ? 2 : 3);
    for (uint32_t i = 0; valid && i < row->count; i++) {
        valid = name_as_number(row->fields[i].text, &numbers[i]);
    }
    if (!valid) {
        return file_fault(matrix->file, row->span, "expected the numbers of rows%s",
                          matrix->dense ? " and columns" : ", columns and entries");
    }
    if (numbers[0] != numbers[1]) {
        return file_fault(matrix->file, row->span, "a network's matrix must be square");
    }
    const uint64_t size = matrix->size = numbers[0];
    matrix->entries = !matrix->dense       ? numbers[2]
                      : matrix->triangular ? size * (size + 1) / 2 - size * matrix->skipped
                                           : size * size;
    matrix->next = (Link){matrix->skipped, 0};
    return (size <= MOST_NODES && matrix->entries <= MOST_LINKS) ||
           file_too_large(matrix->file, row->span);
}

static bool read_index(const Matrix *matrix, Field field, uint32_t *node) {
    if (!name_as_number(field.text, node) || *node < 1 || *node > matrix->size) {
        return file_fault(matrix->file, field.span, "expected a node from 1 to %u", matrix->size);
    }
    --*node;
    return true;
}

static bool read_entry(Matrix *matrix, const Row *row) {
    const uint32_t indices = matrix->dense ? 0 : 2;
    if (row->count != indices + matrix->values) {
        return file_fault(matrix->file, row->span, "an entry of this matrix has %u fields, not %u",
                          indices + matrix->values, row->count);
    }
    Link link = matrix->next;
    if (matrix->dense && ++matrix->next.a == matrix->size) {
        matrix->next.b++;
        matrix->next.a = matrix->triangular ? matrix->next.b + matrix->skipped : 0;
    }
    if (!matrix->dense && (!read_index(matrix, row->fields[0], &link.a) ||
                           !read_index(matrix, row->fields[1], &link.b))) {
        return false;
    }
    double parts[2] = {0, 0};
    for (uint32_t i = 0; i < matrix->values; i++) {
        Decimal number;
        if (!decimal_parse(row->fields[indices + i].text, &number)) {
            return file_fault(matrix->file, row->fields[indices + i].span, "expected a number");
        }
        parts[i] = decimal_value(&number);
    }
    Draft *draft = matrix->file->draft;
    if (matrix->values > 0 && !matrix->file->options->ignore_quality) {
        draft_add_quality(draft, matrix->values == 2 ? hypot(parts[0], parts[1]) : parts[0]);
    }
    g_array_append_val(draft->links, link);
    return true;
}

bool read_matrix_market(const NetworkFile *file) {
    Matrix matrix = {.file = file};
    if (!read_banner(&matrix)) {
        return false;
    }
    g_auto(Rows) rows = rows_open(file->source, ' ', file->diagnostics);
    const Row *row = rows_next(&rows);
    if (row == NULL) {
        return !rows.failed && file_fault(file, NO_SPAN, "the matrix has no size line");
    }
    const Span sizes = row->span;
    if (!read_sizes(&matrix, row)) {
        return false;
    }
    uint64_t count = 0;
    while ((row = rows_next(&rows)) != NULL) {
        if (++count <= matrix.entries && !read_entry(&matrix, row)) {
            return false;
        }
    }
    if (rows.failed) {
        return false;
    }
    if (count != matrix.entries) {
        return file_fault(file, sizes,
                          "this line promises %" PRIu64 " entries, but there are %" PRIu64,
                          matrix.entries, count);
    }
    draft_number_from_one(file->draft, matrix.size);
    file->draft->directed = !matrix.triangular;
    return true;
}
