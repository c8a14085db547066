/* Archive writers. Each takes members up to one whose `data` is NULL. */
#pragma once

#include "generators/blob.h"

struct file {
    const char *name;
    const struct blob *data;
};

#define FILES(...) ((const struct file[]){__VA_ARGS__, {0}})

static inline int64_t count_files(const struct file *files)
{
    int64_t count = 0;
    while (files[count].data)
        count++;
    return count;
}

/* `magic` is BIGF, BIG4, BIGH, or NULL for C0FB. Members with the same data share one range. */
struct blob *write_big(const char *magic, const struct file *files);
struct blob *write_wwww(const struct file *files);

enum mix_style {
    MIX_FLAGGED = 1,
    MIX_DIGEST = 2,
    MIX_ENCRYPTED = 4,
    MIX_CRC = 8,
    MIX_DATABASE = 16,
    MIX_SORTED = 32, /* as the games need the index; otherwise it has the order of the files */
};
struct blob *write_mix(unsigned style, const struct file *files);

enum pak_ending {
    PAK_ZERO,
    PAK_END_ENTRY,
    PAK_FILE_SIZE,
    PAK_NOTHING
};
struct blob *write_westwood_pak(enum pak_ending ending, enum byte_order order,
                                const struct file *files);

/* A NULL name is left out. The table is sorted by hash; the data has the order of the files. */
struct blob *write_sarc(enum byte_order order, const struct file *files);

/* A name that ends in `/` opens a folder for all that follow. */
struct blob *write_u8(const struct file *files);
struct blob *write_darc(const struct file *files);

/* A name is the hex id, a dot and the type. The first member gets a label. */
enum retro_pak {
    RETRO_FLAT,
    RETRO_FLAT_WIDE,
    RETRO_SECTIONED
};
enum retro_packing {
    RETRO_STORED,
    RETRO_ZLIB,
    RETRO_LZO
};
struct blob *write_retro_pak(enum retro_pak kind, enum retro_packing packing,
                             const struct file *files);
