/* Loading takes time in proportion to the file: a square grid in each format, at two sizes. */
#include "support/loading.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* The larger file has 16 times the nodes. Time per byte would grow 16-fold if loading were
 * quadratic, and 4-fold if it swept the positions in strips; caches account for some growth. */
static const double MOST_GROWTH = 3;
static const double MOST_GRID_BYTES = 200;

/* A file is its head, a line for each node, a middle, a line for each link and its tail. In these,
 * `@` and `$` stand for two numbers: the counts of nodes and links, a node and its row, or a link's
 * ends; and `^` for a node's column. */
typedef struct {
    const char *name;
    uint32_t side;
    const char *flags;
    const char *head, *node, *middle, *link, *tail;
} Sample;

static const Sample SAMPLES[] = {
    {"edge list", 1000, "", "", "", "", "@ $\n", ""},
    {"CSV with qualities", 1000, "--min-quality 0.5", "from,to,prr\n", "", "", "n@,n$,0.75\n", ""},
    {"positions", 1000, "--range 1", "id x y\n", "@ ^.1 $.7\n", "", "", ""},
    {"Matrix Market", 1000, "", "%%MatrixMarket matrix coordinate pattern symmetric\n@ @ $\n", "",
     "", "$ @\n", ""},
    {"Pajek", 400, "", "*Vertices @\n", "@ n@ ^.1 $.7\n", "*Edges\n", "@ $\n", ""},
    {"GML", 400, "", "graph [\n", "node [ id @ label \"n@\" ]\n", "",
     "edge [ source @ target $ ]\n", "]\n"},
    {"GraphML", 400, "", "<graphml><graph edgedefault='undirected'>\n", "<node id='n@'/>\n", "",
     "<edge source='n@' target='n$'/>\n", "</graph></graphml>\n"},
    {"DOT", 400, "", "graph {\n", "", "", "@ -- $\n", "}\n"},
};

static void write_line(FILE *stream, const char *pattern, uint32_t first, uint32_t second,
                       uint32_t column) {
    for (; *pattern != '\0'; pattern++) {
        if (strchr("@$^", *pattern) != NULL) {
            fprintf(stream, "%u", *pattern == '@' ? first : *pattern == '$' ? second : column);
        } else {
            fputc(*pattern, stream);
        }
    }
}

static double write_grid(const char *path, const Sample *sample, uint32_t side) {
    FILE *stream = fopen(path, "w");
    g_assert(stream != NULL);
    const uint32_t nodes = side * side;
    write_line(stream, sample->head, nodes, 2 * (nodes - side), 0);
    for (uint32_t row = 0; row < side; row++) {
        for (uint32_t column = 0; column < side; column++) {
            write_line(stream, sample->node, row * side + column + 1, row, column);
        }
    }
    fputs(sample->middle, stream);
    for (uint32_t node = 1; node <= nodes; node++) {
        write_line(stream, node % side != 0 ? sample->link : "", node, node + 1, 0);
        write_line(stream, node + side <= nodes ? sample->link : "", node, node + side, 0);
    }
    fputs(sample->tail, stream);
    const long size = ftell(stream);
    fclose(stream);
    return (double)size;
}

typedef struct {
    double seconds;
    double bytes_per_node;
} Cost;

/* In a process of its own, so that the peak memory is this load's. */
static Cost measure(const char *flags, uint32_t side) {
    fflush(stdout);
    const pid_t child = fork();
    if (child == 0) {
        const Loaded loaded = load_texts(&VOTES, flags, NULL, NULL);
        _exit(loaded.status != SCENARIO_LOADED ||
              loaded.scenario.network->link_count != 2 * side * (side - 1));
    }
    int status = 1;
    struct rusage usage = {0};
    if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0) {
        g_error("%s did not load as a grid of side %u", flags, side);
    }
    return (Cost){(double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                      (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6,
                  (double)usage.ru_maxrss * 1024 / side / side};
}

static bool run_sample(const Sample *sample, const char *path) {
    g_autofree char *flags = g_strdup_printf("--graph '%s' %s", path, sample->flags);
    const double small_size = write_grid(path, sample, sample->side / 4);
    const Cost small = measure(flags, sample->side / 4);
    const double size = write_grid(path, sample, sample->side);
    const Cost large = measure(flags, sample->side);
    const double growth = (large.seconds / size) / (small.seconds / small_size);
    printf("%-20s %9u %6.1f %7.2f %12.0f %7.2f%s\n", sample->name, sample->side * sample->side,
           size / 1e6, large.seconds, large.bytes_per_node, growth,
           growth <= MOST_GROWTH ? "" : "  MISSED");
    return growth <= MOST_GROWTH;
}

int main(void) {
    printf("Loading a square grid. Growth is the CPU time per byte, over that at 1/16 of the nodes "
           "(target: %g or less).\n%-20s %9s %6s %7s %12s %7s\n",
           MOST_GROWTH, "", "nodes", "MB", "CPU s", "peak B/node", "growth");
    const Cost family = measure("--graph grid:1000x1000", 1000);
    bool met = family.bytes_per_node <= MOST_GRID_BYTES;
    printf("%-20s %9u %6s %7.2f %12.0f%s\n", "grid:1000x1000", 1000 * 1000, "", family.seconds,
           family.bytes_per_node, met ? "" : "  MISSED");
    g_autofree char *path = NULL;
    close(g_file_open_tmp("freqc-bench-XXXXXX", &path, NULL));
    for (size_t i = 0; i < G_N_ELEMENTS(SAMPLES); i++) {
        met = run_sample(&SAMPLES[i], path) && met;
    }
    unlink(path);
    return met ? EXIT_SUCCESS : EXIT_FAILURE;
}
