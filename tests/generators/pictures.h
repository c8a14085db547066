/* Writers for the formats that are not fonts or archives. */
#pragma once

#include "generators/archives.h"
#include "generators/face.h"

/* An EA bitmap or palette. `attachment` is a record that it links to, or NULL. */
struct blob *write_ea_record(int type, int width, int height, const struct blob *data,
                             const struct blob *attachment);
struct blob *write_ea_text(const char *text);

/* The files' data are records. */
struct blob *write_shpi(const char *id, const struct file *entries);

/* The same for the PlayStation 2. */
struct blob *write_shps(const struct file *entries);

/* An oval of `block_count` blocks, with one object of each kind and two textures. */
struct blob *write_track(int block_count);

/* `palette` holds the 16-bit entries, or is NULL. */
struct blob *write_txtr(int format, int width, int height, int palette_format,
                        const struct blob *palette, const struct blob *texels);
