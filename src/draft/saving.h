/* What the files that save a batch share. They only add files to EDITS, and rows to its tables. */
#pragma once

#include "draft/batch.h"
#include "edits/recording.h"

#define KERNING_HEADER "first\tsecond\tadjust"
#define METRICS_HEADER "code\tdecimal\tadvance\tunicode\n"

struct saving {
    struct batch *batch;
    struct error *error;
    int top; /* the font's folder */
    struct png_compressor *compressor;
    struct buffer bytes; /* of the next file */
    struct buffer *last_name;
    struct buffer saved; /* the path of each new file, with a NUL after it */
    int folder;          /* the last one that was used, and its name */
    const char *folder_name;
    struct recording recording;
};

/* These save `bytes`, and empty them. `folder` is a string literal, and empty for the top. */
bool saving_save(struct saving *saving, const char *folder, const char *name);

/* Saves the record, once the files that it describes are there. */
bool saving_save_record(struct saving *saving);

/* A file that is there already is the user's, and stays. */
bool saving_save_unless_there(struct saving *saving, const char *folder, const char *name);

/* Adds rows to a table at the top, which is made with `header` if it is not there. */
bool saving_append(struct saving *saving, const char *name, const char *header);

/* Whether the table is not there, or has these columns first. */
bool batch_can_append(const struct batch *batch, const char *name, const char *header);

bool save_kerning(struct saving *saving);
