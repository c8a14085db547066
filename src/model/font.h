/* A bitmap font. A format adds glyphs and pairs in any order; font_finish() sorts and indexes. */
#pragma once

#include "image/texture.h"
#include "model/sheet_grid.h"
#include "text/charmap.h"

struct document;

struct glyph {
    uint32_t code;
    uint32_t index; /* in the file */
    int width;
    int height;
    int left;
    int top;
    int advance;

    /* Where the pixels are: in a sheet, or by themselves at `offset`. */
    uint32_t sheet;
    int x;
    int y;
    uint32_t offset;
    bool is_blank;       /* it has no pixels, by design */
    bool is_damaged;     /* its pixels are lost; it keeps its metrics */
    bool is_unreachable; /* the file maps its code, but the game's search never gets there */

    /* Set by font_add_glyph() and font_finish(). */
    bool is_filler;   /* a stock picture in an unused slot; it stands for no character */
    uint32_t arrival; /* how many glyphs were added before it */
    uint32_t unicode;
    int hidden_ink;  /* columns beyond its width that have ink; see analysis/hidden_ink.h */
    uint32_t repeat; /* 1 for the first glyph of its code, 2 for the next */
};

struct kerning_pair {
    uint32_t first;
    uint32_t second;
    int adjust;
    uint32_t first_unicode;
    uint32_t second_unicode;
};

struct kerning_pairs {
    ARRAY_FIELDS(struct kerning_pair);
};

int compare_kerning_pairs(const void *first, const void *second);

/* Either `decode_sheet` or `glyph_texture.format` is set, unless the pixels cannot be had. */
struct font_pixels {
    enum pixel_layout layout;
    unsigned colour_count;
    const struct palette *palette; /* an indexed sheet may bring its own instead */
    bool takes_user_palette;
    bool is_alpha_only; /* the format stores no colour, so every pixel is white */

    struct texture glyph_texture; /* all but its size */

    bool (*decode_sheet)(const struct document *document, uint32_t sheet, struct image *image,
                         struct error *error);
    const void *sheet_layout; /* the format's own */
    uint32_t sheet_width;
    uint32_t sheet_height;
    uint32_t atlas_count; /* how many sheets are whole and worth showing */
    int cell_width;       /* if not 0, a wider glyph is transparent beyond it */
    bool may_hide_ink;    /* it has one sheet of cells, which some programs draw whole */
};

/* A glyph of the exports, and its place on their pages. */
struct exported_glyph {
    uint32_t glyph;
    uint32_t page;
    uint16_t x;
    uint16_t y;
};

/* What a font's encoding rests on. */
enum encoding_basis {
    BASIS_FILE,   /* the font names it */
    BASIS_FORMAT, /* a guess: it is the format's usual one, and the glyphs do not tell */
    BASIS_SHAPES, /* a guess: the glyphs look like its letters */
    BASIS_OPTION,
    BASIS_EDITS,
};

/* Codes that stand for other characters than the font's map says, in order. */
struct mapping_list {
    const struct mapping *items;
    size_t count;
};

int compare_mappings(const void *first, const void *second);
const struct mapping *mapping_list_find(struct mapping_list list, uint32_t code);

struct font {
    const char *version;
    const char *name;
    const char *codepage; /* for iconv; NULL if the codes are Unicode */
    const char *encoding; /* for people, if it differs */
    bool is_encoding_assumed;
    bool has_private_codes; /* a code above FF that its map lacks is not Unicode */
    int line_height;
    int baseline; /* estimated, unless `has_baseline` */
    bool has_baseline;
    uint32_t fallback_index; /* in the file, if `has_fallback` */
    bool has_fallback;
    bool advance_follows_width; /* the format stores no advance of its own */
    const char *sheet_key;      /* "sheet" or "layer"; NULL if glyphs lie by themselves */
    struct font_pixels pixels;

    struct glyph *glyphs; /* by code, then those without one by index */
    uint32_t glyph_count;
    struct kerning_pair *pairs; /* in file order */
    uint32_t pair_count;

    /* Set by font_finish(). */
    uint64_t options_hash;         /* of the options that have changed it; 0 if none has */
    const struct charmap *charmap; /* NULL if iconv lacks the font's code page */
    enum encoding_basis encoding_basis;
    const struct charmap *older_charmap; /* the page that its `leftovers` follow, or NULL */
    struct mapping_list leftovers;       /* inferred; see analysis/code_page.h */
    struct mapping_list overrides;       /* from the options */
    struct mapping_list edited_pictures; /* likewise */
    uint32_t filler_count;
    uint32_t hidden_ink_count;
    bool is_hidden_ink_unknown; /* the font is too large to search for it */
    bool may_be_distance_field; /* its format is used for them */
    bool is_distance_field;     /* its file says so; see analysis/distance_field.h */
    const char *doubt;      /* why its pictures may be wrong though nothing is damaged, or NULL */
    bool was_not_inspected; /* its glyphs should have been looked at, but could not be */
    bool is_line_height_estimated;
    bool is_single_byte; /* it has a code page, and no code above FF */
    const struct glyph *fallback;
    const uint32_t *pair_order; /* sorted by codes, without repeats */
    uint32_t distinct_pair_count;
    struct exported_glyph *exported; /* one for each character that it has, in order */
    uint32_t exported_count;
    uint32_t page_count;
    uint32_t page_width;
    uint32_t page_height;
    const uint32_t *blocks; /* of 256 codes, those in use */
    uint32_t block_count;
    int frame_top; /* the rows and the width that hold every glyph with its line */
    int frame_bottom;
    int frame_width;
    struct sheet_grid grid;
};

/* One value of the `codepage` option. */
struct codepage_rule {
    const char *pattern; /* NULL for all fonts */
    const struct charmap *map;
    _Atomic bool was_used; /* a font that names no encoding has matched */
};

/* What the user may set for fonts that leave it open. Each may be NULL. */
struct font_options {
    struct codepage_rule *rules;
    size_t rule_count;
    const char *source; /* SOURCE as given, which is the path of a font that is SOURCE itself */
    const struct palette *palette;
    bool wants_tables_only; /* nobody will ask which letters it has, so no pixel is looked at */

    /* From one font's EDITS; these overrule the rest. The font copies the overrides. */
    const struct charmap *forced_map;
    const struct mapping *overrides; /* at most one for each code, in any order */
    size_t override_count;
    struct mapping_list edited_pictures; /* the codes that have a picture in EDITS */
    struct sheet_grid grid; /* that of the font in SOURCE, which it keeps while its glyphs fit */
};

/* These return false when no more fit. */
bool font_add_glyph(struct document *document, struct glyph glyph);
bool font_add_pair(struct document *document, uint32_t first, uint32_t second, int adjust);

/* Adds a glyph that is stored by itself at its offset, and checks that its pixels are there. */
bool font_add_loose_glyph(struct document *document, struct glyph glyph);

/* Makes the font one of opaque white on transparent, with rows padded to `row_bits`. */
void font_use_one_bit(struct font *font, unsigned row_bits);

/* Once the format has added all: font_sort(), then font_settle_encoding(), then font_finish(). */
void font_sort(struct document *document);
void font_finish(struct document *document, const struct font_options *options);

static inline bool font_has_pixels(const struct font *font)
{
    return font->pixels.decode_sheet || font->pixels.glyph_texture.format;
}

static inline bool glyph_has_pixels(const struct glyph *glyph)
{
    return glyph->width > 0 && glyph->height > 0 && !glyph->is_blank && !glyph->is_damaged;
}

/* Whether the glyph has neither pixels nor an advance. A space has an advance. */
static inline bool glyph_is_empty_slot(const struct glyph *glyph)
{
    return !glyph_has_pixels(glyph) && glyph->advance == 0;
}

/* The position of the first glyph whose code is not below `code`; see also `index`. */
uint32_t font_seek_code(const struct font *font, uint32_t code);
uint32_t font_seek_uncoded(const struct font *font, uint32_t index);

/* The glyph that the game would draw for a code, be it a filler or an empty slot, or NULL. */
const struct glyph *font_find_code(const struct font *font, uint32_t code);

/* The glyph of a character, or NULL. It is never a filler, an empty slot or damaged. */
const struct glyph *font_find_character(const struct font *font, uint32_t unicode);

/*
 * What a code stands for, and the code that a character has or would have, whether or not a glyph
 * is there. They give NO_CHARACTER and NO_CODE for what the font's encoding lacks.
 */
uint32_t font_character_at(const struct font *font, uint32_t code);
uint32_t font_code_for(const struct font *font, uint32_t character);

int font_kerning(const struct font *font, uint32_t first_code, uint32_t second_code);

/* Whether EDITS has a picture for the code. Such a glyph is trusted to be the right letter. */
static inline bool font_has_edited_picture(const struct font *font, uint32_t code)
{
    return mapping_list_find(font->edited_pictures, code);
}

/* Keeps a metric within what a picture can show. */
int font_clamp_metric(int64_t value);

/* From the pen and the top of the line. */
static inline struct box glyph_box(const struct glyph *glyph)
{
    return box_move((struct box){0, 0, glyph->width, glyph->height}, font_clamp_metric(glyph->left),
                    font_clamp_metric(glyph->top));
}

/* The distance between lines as drawn or exported, also for a font that states none. */
int font_line_spacing(const struct font *font);

/* How the pixels of a glyph that lies in no sheet are stored. */
struct texture font_glyph_texture(const struct font *font, const struct glyph *glyph);
