/* Small files that ask for a great deal of work or memory. */
#pragma once

#include "generators/archives.h"

struct hostile_file {
    const char *name;
    const struct blob *data;
    const char *error_at; /* the folder, below the file's own, that must have an error.txt */
    const char *message;  /* part of that text */
};

/* Up to one whose `data` is NULL. */
const struct hostile_file *write_hostile_files(void);

/* A BIG of `count` members named 0, 1, 2, ... that share one range. */
struct blob *write_sharing_archive(int count, const struct blob *data);
