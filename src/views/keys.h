/* The keys of a font's text files. The views write them by these tables, and edits/ reads them. */
#pragma once

#include "model/font.h"

/* What a value means when it comes back in EDITS. */
enum key_role {
    KEY_SETS,    /* it is an edit if it differs */
    KEY_NAMES,   /* it says which glyph is meant */
    KEY_DERIVED, /* it follows from other values or from options, and is passed over */
    KEY_STORAGE, /* it says where the glyph is stored, which cannot be set */
};

/* The values that an edit may give. The first three can be set freely. */
enum metric {
    METRIC_LEFT,
    METRIC_TOP,
    METRIC_ADVANCE,
    METRIC_WIDTH,
    METRIC_HEIGHT,
    METRIC_UNICODE,
    METRIC_COUNT
};

/* A column of metrics.tsv, a line of metrics/0041.txt, or both. */
struct glyph_key {
    const char *name;
    enum key_role role;
    /* Appends nothing if the glyph has no such value. */
    void (*append)(struct buffer *out, const struct document *document, const struct glyph *glyph,
                   const struct glyph_key *key);
    bool is_in_table;
    bool is_in_file;
    enum metric metric; /* for KEY_SETS */
};

/* In the order of writing, up to one without a name. */
extern const struct glyph_key glyph_keys[];

/* NULL if there is none. */
const struct glyph_key *glyph_key_named(const char *name);
const char *metric_name(enum metric metric);
int glyph_metric(const struct glyph *glyph, enum metric metric);

/* Whether a line of font.txt is KEY_DERIVED. */
bool font_key_is_derived(const char *name);
