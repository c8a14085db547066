/*
 * Writes below DEST. Every step goes through a folder's descriptor and follows no symlink, so
 * nothing lands outside. A file gets its name only once it is whole.
 */
#pragma once

#include "cli/extract/progress.h"
#include "tree/tree.h"

struct output {
    bool overwrites;
    const char *destination;         /* absolute */
    const struct write_guard *guard; /* SOURCE and EDITS may lie inside DEST */
    const struct rgba *tint;         /* these two are for the records, and may be NULL */
    const struct palette *palette;
    struct progress progress;
};

/* It is closed, and given its time, when its last user releases it. */
struct output_folder {
    int descriptor;
    atomic_uint references;
    struct timespec modified;
    bool keeps_time;
    struct output *output;
    struct extracted_font *font;       /* if it is a font's folder */
    struct output_folder *font_folder; /* held: the font's folder that it lies in, or NULL */
    char path[];                       /* from DEST */
};

/* What one thread writes with. */
struct output_writer {
    struct output *output;
    struct png_compressor *compressor;
    struct buffer bytes;
};

/* Makes DEST and its parents if need be. */
struct output_folder *output_open_destination(struct output *output, struct error *error);

/* These report their own failures. */
struct output_folder *output_enter(struct output *output, struct output_folder *parent,
                                   const char *name, const struct stat *status);
void output_write(struct output_writer *writer, const struct output_folder *folder,
                  const char *name, struct entry entry);

void output_release(struct output_folder *folder);

/* A font whose record is still to be written. NULL if the entry is no font that can be read. */
struct extracted_font *extracted_font_open(struct entry entry, const char *path);

/* Any thread may tell of a file that it has written. */
void extracted_font_note(struct extracted_font *font, struct entry file);

/* Writes the record into `folder`, and reports its own failure. */
void extracted_font_close(struct extracted_font *font, struct output *output, int folder);

/* Threads that write files, a batch at a time, while the caller walks the tree. */
struct workers *workers_start(struct output *output, struct error *error);

/* Takes over the entry. It waits if the threads are far behind. */
void workers_add(struct workers *workers, struct output_folder *folder, const char *name,
                 struct entry entry);

/* Waits until all is written. */
void workers_finish(struct workers *workers);
