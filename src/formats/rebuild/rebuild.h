/*
 * What a format is given to write a changed file. It patches the original bytes, since a document
 * does not hold all of them, and with no change it gives those very bytes. It knows nothing of
 * EDITS: what cannot be carried out it refuses, with the limit and the remedy.
 */
#pragma once

#include "base/messages.h"
#include "formats/parse.h"
#include "model/glyph_pixels.h"

/*
 * A glyph as it is to be, on the original font's line. What counts is the visible pixels and the
 * advance: a format that cannot store `left` or `top` pads or trims the picture with transparency.
 */
struct glyph_change {
    uint32_t code;
    const struct glyph *old; /* NULL for a new code */
    bool has_new_pixels;     /* if not, `picture` is the old one */
    struct image picture;    /* in the font's layout; its shape is 1 x 1 where a side is 0 */
    int width;
    int height;
    int left;
    int top;
    int advance;
};

/* The lines of font.txt that a format with `has_header_fields` takes. */
enum header_field {
    HEADER_BASELINE,
    HEADER_ASCENT,
    HEADER_HEIGHT,
    HEADER_WIDTH,
    HEADER_FIELD_COUNT
};

extern const char *const header_keys[HEADER_FIELD_COUNT];

struct header_change {
    bool is_set;
    int value;
};

struct font_change {
    const struct glyph_change *glyphs; /* by code */
    uint32_t glyph_count;
    bool replaces_pairs;
    const struct kerning_pair *pairs; /* by first code, then second, without repeats */
    uint32_t pair_count;
    bool sets_line_height;
    int line_height;
    struct header_change header[HEADER_FIELD_COUNT];
    bool follows_pages; /* another font has grown its pages, so their stated size must be renewed */
};

/* A rectangle of a sheet that another font draws from. */
struct reserved_area {
    uint32_t sheet;
    struct box box;
};

struct reserved_areas {
    ARRAY_FIELDS(struct reserved_area);
};

/* What a writer has done to a glyph that the user did not edit, because the game needs it. */
struct side_effect {
    uint32_t code;
    const struct glyph_change *copy_of; /* if set, the glyph is now a copy of this edit */
    int added_advance;
};

struct side_effects {
    struct side_effect items[2];
    unsigned count;
};

/* All zeros if there is none at that code. */
static inline struct side_effect side_effect_at(const struct side_effects *effects, uint32_t code)
{
    for (unsigned i = 0; i < effects->count; i++)
        if (effects->items[i].code == code)
            return effects->items[i];
    return (struct side_effect){0};
}

static inline void side_effect_add(struct side_effects *effects, struct side_effect effect)
{
    if (effects->count < COUNT_OF(effects->items))
        effects->items[effects->count++] = effect;
}

struct font_rebuild {
    const struct document *document; /* the original, without faults */
    const struct known_file *known;  /* its name and its archive, which may tell the game */
    const struct font_change *change;
    struct glyph_reader *pixels; /* of the original */
    struct messages *warnings;
    struct error *error;
    const struct reserved_areas *reserved; /* may be NULL */

    /* The results. The caller frees them with font_rebuild_free(), also after a failure. */
    struct buffer file;
    struct buffer *companions; /* NULL, or one for each of the document's; empty if unchanged */
    int rows_added_on_top;     /* every glyph's `top` has grown by it, and the line with them */
    struct side_effects side_effects;
    int colour_tolerance;    /* how far a channel of an edited pixel may be off, as stored */
    int neighbour_tolerance; /* the same for other glyphs, where they share a lossy block */
    bool is_lossy; /* no picture at all is stored exactly, so the user can do nothing about it */
    const char *game_guess; /* if the writer had to guess the game: what it took, for the user */

    /* What a refusal is about, if anything in particular. */
    const struct glyph_change *refused_glyph;
    bool refuses_pairs;
    bool refuses_header; /* the line height, or another line of font.txt */
};

struct member_change {
    uint32_t member;       /* among the archive's members */
    struct source *stored; /* its new bytes, with its own compression put back */
    bool is_plain;         /* the member's `codec` is not applied, as there is no packer for it */
    bool is_font;
};

struct archive_rebuild {
    const struct document *document;     /* the original, without faults */
    const struct member_change *changes; /* by member */
    uint32_t change_count;
    bool is_dry_run; /* there is no change; it only asks whether the archive would be refused */
    struct messages *warnings;
    struct error *error;

    struct source *file; /* the result, which the caller releases; see base/patchwork.h */
    const struct member_change *refused_member;
};

/* Checks the change against the format's capacity, and runs its writer. */
bool font_rebuild_run(const struct format *format, struct font_rebuild *rebuild);

/* The buffer for the new bytes of a companion, or NULL if memory ran out. */
struct buffer *rebuild_companion(struct font_rebuild *rebuild, size_t number);
void font_rebuild_free(struct font_rebuild *rebuild);

/* The bounding box of a change's pixels, from the pen and the top of the line. */
struct box glyph_change_bounds(const struct glyph_change *change);

/*
 * Creates a picture that shows `frame` of the line, with the change's pixels in their place. Those
 * outside the frame are lost, so check their bounds first. A side of 0 becomes 1.
 */
bool glyph_change_frame(const struct glyph_change *change, struct box frame, struct image *picture,
                        struct error *error);
