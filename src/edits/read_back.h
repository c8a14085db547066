/* Compares a rebuilt font with what was asked for, and with the original in all else. */
#pragma once

#include "formats/rebuild/rebuild.h"

struct read_back {
    const struct font_rebuild *rebuild; /* with the original, the change and the tolerances */
    struct glyph_reader *pixels;        /* of the rebuilt font; it reports to `error` too */
    bool is_opaque;                     /* black is the ground; see struct font_colours */
    struct error *error;

    /* Optional. Called for each edited glyph whose colours the format has rounded. */
    void (*note_rounding)(struct read_back *self, const struct glyph_change *change);

    const struct glyph_change *failed_glyph; /* if the fault is in an edited one */
};

bool read_back_font(struct read_back *check);
