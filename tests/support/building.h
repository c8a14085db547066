/* For tests of `build`. The fixture's folder gets `game` as SOURCE, `edits` and `out`. */
#pragma once

#include "generators/edits.h"
#include "support/test.h"

struct outcome {
    bool ok;
    const char *report;
    const char *warnings;
    const char *errors;
};

/* Starts with no `out`. After a failure there must be none, and its files must keep the rules. */
struct outcome run_build(void);
struct outcome run_build_unchecked(void); /* the same without the rules */

/* These fail the test unless the build succeeds, writes nothing, or fails with that in its errors.
 */
struct outcome assert_builds(void);
struct outcome assert_no_edit(void);
void assert_refused(const char *part);

struct font_paths {
    const char *paths[200];
    size_t count;
};

/* Saves the sample game as `game`, and gives the path of each font in it. */
struct font_paths given_sample_game(void);

void given_text(const char *path, const char *text);
void remove_folder(const char *path);

/* A real file's own bytes, whatever its format, or NULL if it is not there. */
struct blob *stored_bytes(const char *path);

/*
 * An RGBA picture from rows such as "#.o|.#.": `#` is white, `o` black, `r` red, `+` half white
 * and `.` clear.
 */
struct blob *drawn_png(const char *rows);

/* A glyph's ink in that notation, after its place: "1,2:#.|.#". Any other colour is `?`. */
const char *ink_of(const char *font, uint32_t code);
