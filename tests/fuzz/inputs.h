/*
 * What a fuzzer's bytes stand for. The first one chooses a file name, as some formats go by the
 * extension too. The rest is that file, with two shorthands that help mutations along:
 *
 * - `\n@0` and a number of three bytes stand for that many zeros. Discs are mostly zeros, and
 *   mutations should hit the rest.
 * - `\n@@NAME\n` at the start, and again before each further file, makes a bundle of files. Its
 *   PNGs and the zip that is made of it get the right checksums, which no mutation would keep.
 */
#pragma once

#include "generators/archives.h"

static const char *const game_file_names[] = {"font.bin",   "input.mix", "input.pak",
                                              "input.txtr", "input.frd", "input.zip",
                                              "input.iso",  "input.fon", "intro.fnt"};

enum {
    LARGEST_FUZZED_FILE = 4 << 20
};

void bundle_add(struct blob *bundle, struct file file);
struct blob *shorten_zeros(const struct blob *bytes);

/* The files of an input, or NULL if it is no bundle. */
const struct file *bundle_of_input(const uint8_t *data, size_t size);

/* The one file of an input, or a zip of its bundle. */
struct blob *file_of_input(const uint8_t *data, size_t size);

/* Gives each chunk of a PNG the right CRC. */
struct blob *with_checksums(struct blob *png);
