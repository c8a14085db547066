/* What the rules for NFTR, BRFNT, BCFNT and BFFNT share. Offsets count from the font's magic. */
#pragma once

#include "loader_rules/rules.h"

enum console_kind {
    ON_DS,
    ON_WII,
    ON_3DS,
    ON_WII_U,
    ON_SWITCH
};

struct checked_font {
    struct subject file;
    enum console_kind console;
    bool is_ffnt;
    bool is_packed;
    uint64_t address; /* of a font in memory */
    uint64_t version;

    uint64_t cell_width;
    uint64_t cell_count;
    uint64_t widest;
    uint64_t info; /* the offsets of FINF, and of TGLP or CGLP */
    uint64_t pixels;
    bool has_widths_in_cells;
    bool is_in_code_order; /* no higher code has a lower index */
};

/* `block` is the offset of a block's tag. These fill in the facts about cells. */
void check_ds_cells(struct checked_font *font, uint64_t block);
void check_font_sheets(struct checked_font *font, uint64_t block);

/* These take a chain's blocks in its order. */
void check_font_tables(struct checked_font *font, const uint64_t *widths, size_t widths_count,
                       const uint64_t *maps, size_t map_count, uint64_t fallback);
void check_font_kerning(const struct checked_font *font, uint64_t block);

/* The bytes of a GameCube or Wii sheet, or 0 if the format is unknown. */
uint64_t gx_sheet_size(uint64_t format, uint64_t width, uint64_t height);
