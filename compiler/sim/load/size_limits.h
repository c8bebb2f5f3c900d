/* The largest networks and files that are loaded. docs/networks.md states them. */
#ifndef SIM_LOAD_SIZE_LIMITS_H
#define SIM_LOAD_SIZE_LIMITS_H

enum {
    MOST_NODES = 10000000,
    MOST_LINKS = 25000000,
    MOST_COLUMNS = 4096,
    MOST_FILE_BYTES = 512 << 20,
    /* igraph holds a whole GML, GraphML or Pajek file as a tree many times its size. */
    MOST_MARKUP_BYTES = 128 << 20,
};

#endif
