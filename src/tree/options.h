/* What a tree shows, and how. */
#pragma once

#include "formats/format.h"

enum show {
    SHOW_GLYPHS = 1 << 0,
    SHOW_METRICS = 1 << 1,
    SHOW_PREVIEW = 1 << 2,
    SHOW_CHARTS = 1 << 3,
    SHOW_ATLAS = 1 << 4,
    SHOW_EXPORT = 1 << 5,
    SHOW_IMAGES = 1 << 6,
    SHOW_OTHER = 1 << 7,
    SHOW_ALL = (1 << 8) - 1, /* the default */
    SHOW_TTF = 1 << 8,       /* its size needs pixels, so it is listed only on request */
};

/* Whatever the options point to must outlive the tree. */
struct tree_options {
    uint64_t cache_size;
    unsigned show;
    struct format_options formats;
    const struct rgba *ink; /* for fonts without colours; may be NULL */
    const char *edits;      /* the absolute path of EDITS; may be NULL */
    bool follows_symlinks;
    bool reads_mounted_files; /* if SOURCE lies in a mount, its folders stand for their `.raw` */
    bool is_shared;         /* other users look in, so modes must grant no more than SOURCE does */
    bool waits_for_writers; /* the tree lives long, and must notice every change */
};
