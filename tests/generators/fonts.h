/* Font writers. Each follows its format's description, and shares no code with the readers. */
#pragma once

#include "generators/face.h"

/* Versions 2 to 4. */
struct blob *write_westwood_font(const struct face *face, int version);
struct blob *write_westwood_unicode_font(const struct face *face);
struct blob *write_blade_runner_font(const struct face *face);
struct blob *write_redguard_font(const struct face *face);

/* It has 509 slots, and takes the face's letters and digits. */
struct blob *write_pokemon_font(const struct face *face);

/* These take the codes up to FF. A FON holds `count` copies of the font. */
struct blob *write_bdf(const struct face *face);
struct blob *write_fon(const struct face *face, int count);

/* The version chooses the records, the kerning pairs and the bitmap: 100, 200, 356 or 414. */
struct blob *write_ea_font(const struct face *face, int version);

enum console {
    DS,
    WII,
    CTR,
    WII_U,
    SWITCH
};

struct nintendo_style {
    const char *magic;
    enum console console;
    int format;   /* TGLP's number, BNTX's on Switch, bits per pixel on DS */
    int encoding; /* 0 and 1 are Unicode */
    int sheet_side;
    int64_t dump_address;      /* if not 0, a memory dump */
    const struct blob *texels; /* if set, these are the one sheet, whatever the format */
    const char *selectors;     /* Switch; four bytes */
    bool is_linear;            /* Switch */
    bool has_byte_offsets;     /* in KRNG */
    bool packs_nibbles;        /* in a magic that ends in A */
};

struct blob *write_nintendo_font(const struct face *face, struct nintendo_style style);

struct retro_style {
    int version;
    int mode;
    int64_t texture_id;
    bool has_wide_id; /* in version 4 */
    bool is_eight_bit;
};

struct retro_font {
    struct blob *font;
    struct blob *texture;
};

struct retro_font write_retro_font(const struct face *face, struct retro_style style);
