/* Tables of positions, whose nodes are linked where they lie within --range. */
#include "sim/load/headings.h"
#include "sim/load/layout.h"
#include "sim/load/names.h"
#include "sim/load/proximity.h"
#include "sim/load/size_limits.h"

#include <math.h>
#include <string.h>

typedef struct {
    const NetworkFile *file;
    Table *table;
    uint32_t name;
    Axes axes;
    uint32_t attribute;
    GArray *points;
    GArray *drawn; /* x and y by node */
} PositionTable;

/* What the sample shows of a column. */
typedef struct {
    bool distinct;
    bool fractions;
    bool serial; /* names, or numbers that rise or fill their range: unlike coordinates */
} Survey;

static Survey survey_column(const Table *table, uint32_t column) {
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    Survey survey = {.distinct = true};
    bool rising = true;
    uint32_t highest = 0;
    for (uint32_t i = table->body, number = 0; i < table->sample->len; i++) {
        const char *text = row_field(table_row(table, i), column).text;
        Decimal storage;
        survey.distinct = g_hash_table_add(seen, (char *)text) && survey.distinct;
        survey.fractions = survey.fractions || is_fraction(text);
        if (name_as_number(plain_name(text, &storage), &number)) {
            rising = rising && number >= highest;
            highest = MAX(highest, number);
        } else if (is_number(text) && text[0] != '0') {
            highest = UINT32_MAX;
            rising = false;
        }
    }
    survey.serial = rising || highest <= 2 * table->sample->len;
    return survey;
}

static void choose_named_columns(PositionTable *positions) {
    const Row *header = positions->table->header;
    positions->name = column_headed(header, HEADING_NODE);
    if (positions->name == NO_COLUMN) {
        positions->name = column_headed(header, HEADING_LABEL);
    }
    const uint32_t *along = positions->axes.along;
    for (uint32_t column = 0; column < header->count && positions->name == NO_COLUMN; column++) {
        const Survey survey = survey_column(positions->table, column);
        if (column != along[0] && column != along[1] && column != along[2] &&
            column != positions->attribute && survey.distinct && !survey.fractions) {
            positions->name = column;
        }
    }
}

/* With no headings to go by: perhaps a name, and then two or three coordinates. */
static bool choose_columns_by_place(PositionTable *positions) {
    const Table *table = positions->table;
    const NetworkFile *file = positions->file;
    const Span first = table_row(table, table->body)->span;
    const bool told = file->options->format == FORMAT_POSITIONS;
    const Survey survey = survey_column(table, table->first_column);
    uint32_t end = table->width;
    while (end > table->first_column + 3 &&
           (end - 1 == positions->attribute || !table_is_numeric(table, end - 1, table->body))) {
        end--;
    }
    const uint32_t count = end - table->first_column;
    const bool named = count == 4 || (count == 3 && !survey.fractions);
    if (count < 2 || count > 4 || (count == 4 && survey.fractions) ||
        (count == 3 && named && !survey.serial && !told)) {
        return file_fault(file, first,
                          "cannot tell which columns are the name and the coordinates; add a "
                          "header such as 'node x y' or 'x y z'");
    }
    if (count == 2 && !told && !survey.fractions &&
        !survey_column(table, table->first_column + 1).fractions) {
        return file_fault(file, first,
                          "these rows could be links or positions (x, y); leave out --range for "
                          "links, or pass --graph-format positions");
    }
    const uint32_t x = table->first_column + named;
    positions->name = named ? table->first_column : NO_COLUMN;
    positions->axes = (Axes){{x, x + 1, x + 2 < end ? x + 2 : NO_COLUMN}, false};
    report_note(file->diagnostics, NULL, NO_SPAN, "%s: read the columns as %sx, y%s",
                file->source->name, named ? "node, " : "", x + 2 < end ? ", z" : "");
    return true;
}

static bool choose_columns(PositionTable *positions) {
    const Table *table = positions->table;
    const char *attribute = positions->file->options->attribute;
    positions->attribute = NO_COLUMN;
    if (attribute != NULL &&
        !table_column(table, "--attribute", attribute, &positions->attribute)) {
        return false;
    }
    if (table->header == NULL) {
        return choose_columns_by_place(positions);
    }
    if (!find_axes(table->header, &positions->axes)) {
        for (Heading axis = HEADING_X; axis <= HEADING_LATITUDE; axis++) {
            if (column_headed(table->header, axis) != NO_COLUMN) {
                return file_fault(positions->file, table->header->span,
                                  "positions need both x and y, or both latitude and longitude");
            }
        }
        return choose_columns_by_place(positions);
    }
    const uint32_t z = positions->axes.along[2];
    if (z != NO_COLUMN && heading_of(table->header->fields[z].text) == HEADING_HEIGHT) {
        report_note(table->diagnostics, NULL, NO_SPAN, "%s: read '%s' as the third coordinate",
                    table->source->name, table->header->fields[z].text);
    }
    choose_named_columns(positions);
    return true;
}

/* Metres from the centre of the earth, on the WGS 84 ellipsoid. */
static Point earth_point(Point place) {
    const double equator = 6378137;
    const double eccentricity_squared = 6.69437999014e-3;
    const double longitude = place.along[0] * G_PI / 180;
    const double latitude = place.along[1] * G_PI / 180;
    const double normal = equator / sqrt(1 - eccentricity_squared * pow(sin(latitude), 2));
    const double across = (normal + place.along[2]) * cos(latitude);
    return (Point){{across * cos(longitude), across * sin(longitude),
                    (normal * (1 - eccentricity_squared) + place.along[2]) * sin(latitude)}};
}

static bool read_point(PositionTable *positions, const Row *row) {
    const bool geographic = positions->axes.geographic;
    const double farthest = MIN(MOST_RANGES_FROM_ORIGIN * positions->file->options->range, 1e100);
    Point point = {{0, 0, 0}};
    for (int axis = 0; axis < 3 && positions->axes.along[axis] != NO_COLUMN; axis++) {
        const Field field = row_field(row, positions->axes.along[axis]);
        Decimal number;
        if (!table_number(positions->table, field, "a coordinate", &number)) {
            return false;
        }
        point.along[axis] = decimal_value(&number);
        if (geographic && axis < 2 && fabs(point.along[axis]) > (axis == 0 ? 360 : 90)) {
            return file_fault(positions->file, field.span, "%s is not a %s in degrees", field.text,
                              axis == 0 ? "longitude" : "latitude");
        }
    }
    g_array_append_vals(positions->drawn, point.along, 2);
    point = geographic ? earth_point(point) : point;
    g_array_append_val(positions->points, point);
    return fabs(point.along[0]) + fabs(point.along[1]) + fabs(point.along[2]) <= farthest ||
           file_fault(positions->file, row->span,
                      "this position is too far out to measure distances as small as --range");
}

static bool read_name(PositionTable *positions, const Row *row) {
    Draft *draft = positions->file->draft;
    const uint32_t node = draft->node_count;
    if (positions->name == NO_COLUMN) {
        draft->node_count++;
        return true;
    }
    const Field field = row_field(row, positions->name);
    Decimal storage;
    if (field.text[0] == '\0') {
        return file_fault(positions->file, row->span, "this node has no name in column %u",
                          positions->name + 1);
    }
    if (names_total(field.text)) {
        return file_fault(positions->file, row->span,
                          "this is a total, not a node; remove the row");
    }
    return draft_node(draft, plain_name(field.text, &storage)) == node ||
           file_fault(positions->file, field.span, "node '%s' has a position already%s", field.text,
                      positions->table->header == NULL
                          ? "; leave out --range if these are links, or add the header 'x y z'"
                          : "");
}

static bool read_attribute(PositionTable *positions, const Row *row) {
    const Field field = row_field(row, positions->attribute);
    Decimal number;
    const bool numeric = is_number(field.text);
    if (numeric && !table_number(positions->table, field, "this value", &number)) {
        return false;
    }
    add_text(&positions->file->draft->attribute, numeric ? number.text : field.text);
    return true;
}

bool read_position_table(const NetworkFile *file, Table *table) {
    if (file->options->range == 0) {
        return file_fault(file, NO_SPAN,
                          "these are positions; say how far a link reaches with --range METRES");
    }
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(Point));
    g_autoptr(GArray) drawn = g_array_new(FALSE, FALSE, sizeof(double));
    PositionTable positions = {.file = file, .table = table, .points = points, .drawn = drawn};
    if (!choose_columns(&positions)) {
        return false;
    }
    for (const Row *row; (row = table_next(table)) != NULL;) {
        if (points->len == MOST_NODES) {
            return file_too_large(file, row->span);
        }
        if (!read_name(&positions, row) || !read_point(&positions, row) ||
            (positions.attribute != NO_COLUMN && !read_attribute(&positions, row))) {
            return false;
        }
    }
    if (!table_finish(table)) {
        return false;
    }
    Draft *draft = file->draft;
    g_clear_pointer(&draft->by_name, g_hash_table_unref);
    draft->positions = g_array_steal(drawn, NULL);
    draft->geographic = positions.axes.geographic;
    return link_within_range((const Point *)points->data, points->len, file->options->range,
                             draft->links) ||
           file_fault(file, NO_SPAN, "--range gives more than the limit of %d links", MOST_LINKS);
}
