/*
 * Walks a tree and checks the promises that hold for any input: names are safe, unique and can be
 * looked up; sizes are exact; every failure has a cause. The property tests and the fuzzer use it.
 */
#pragma once

#include "tree/tree.h"

struct audit {
    /* How much to look at. */
    uint64_t largest_file;
    unsigned entries_per_folder;
    unsigned entries_left;
    bool reads_in_pieces;
    bool tries_extras; /* TrueType, a thumbnail and large text, which are slow even to measure */
    uint64_t random;

    /* What was found. */
    unsigned files_read;
    unsigned failed_reads;
    unsigned error_files;
    uint64_t digest; /* of all names and bytes */
    char violation[1024];
};

/* Looks at everything. */
struct audit audit_all(void);

/* False, with the violation described, if a promise is broken. */
bool audit_folder(struct audit *audit, struct entry folder);
