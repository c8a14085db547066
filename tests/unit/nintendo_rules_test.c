/* The checker of the loaders' rules passes sound Nintendo fonts, and names what is spoilt. */
#include "generators/nintendo_variants.h"
#include "loader_rules/rules.h"
#include "support/test.h"

enum kind {
    NFTR,
    POKEMON,
    RFNT,
    CFNT,
    DUMP,
    WII_U_FFNT,
    SWITCH_FFNT,
    BFN,
    KIND_COUNT
};

static struct blob *sound_font(int kind)
{
    static const struct nintendo_style styles[] = {
        [NFTR] = {"RTFN", DS, 2},
        [RFNT] = {"RFNT", WII, 1, 1, 32},
        [CFNT] = {"CFNT", CTR, 8, 1, 32},
        [DUMP] = {"CFNU", CTR, 8, 1, 32, 0x18000080},
        [WII_U_FFNT] = {"FFNT", WII_U, 8, 1, 128},
        [SWITCH_FFNT] = {"FFNT", SWITCH, 2, 1, 64},
    };
    if (kind == POKEMON)
        return write_pokemon_nftr(face_sample());
    if (kind == BFN)
        return write_bfn(face_sample(),
                         (struct bfn_style){.method = 3, .format = 1, .sheet_side = 32});
    return write_nintendo_font(face_sample(), styles[kind]);
}

TEST_TIMES(a_sound_font_passes, KIND_COUNT)
{
    const struct blob *font = sound_font(each);
    struct verdict verdict = rules_check(font->bytes, font->size);
    ck_assert_str_eq(verdict.fault, "");
    ck_assert_uint_eq(verdict.fonts, 1);
}

/* The first CMAP takes 0x18 bytes and the second 0x40; the scan's pairs are at 0x16 of the third.
 */
enum {
    TABLE = 0x18,
    SCAN = TABLE + 0x40
};

static const struct {
    int kind;
    const char *tag;
    size_t offset;
    unsigned size;
    int value;
    const char *words;
} spoilt[] = {
    {CFNT, "CFNT", 0x08, 4, 0x05000000, "version is unknown"},
    {CFNT, "CFNT", 0x0C, 4, 100, "does not end at the font's stated size"},
    {CFNT, "CFNT", 0x10, 2, 6, "does not end at the font's stated size"},
    {CFNT, "TGLP", 0x04, 4, 0x20, "no known block"},
    {CFNT, "CMAP", 0x04, 4, 0x16, "not padded"},
    {CFNT, "CMAP", 0x10, 4, 0, "a CMAP is missing from its chain"},
    {CFNT, "CMAP", SCAN + 0x10, 4, 0x5000, "the walk does not count"},
    {CFNT, "CMAP", SCAN + 0x16, 2, 0xF0, "do not ascend"},
    {CFNT, "CMAP", SCAN + 0x16, 2, 0x43, "never reaches code 0043"},
    {CFNT, "CMAP", SCAN + 0x14, 2, 9, "leaves its block"},
    {CFNT, "CMAP", SCAN + 0x18, 2, 900, "0061 has no cell"},
    {CFNT, "CMAP", SCAN + 0x18, 2, 9, "0061 has no widths"},
    {CFNT, "CMAP", TABLE + 0x0A, 2, 0x5F, "longer than its data"},
    {CFNT, "CWDH", 0x0A, 2, 6, "longer than its data"},
    {CFNT, "CWDH", 0x14, 1, 40, "wider than its cell"},
    {CFNT, "TGLP", 0x0B, 1, 2, "more than the widest character"},
    {CFNT, "TGLP", 0x10, 2, 2, "does not include just its sheets"},
    {CFNT, "TGLP", 0x12, 2, 11, "do not suit its size and format"},
    {CFNT, "TGLP", 0x14, 2, 5, "grid does not fit"},
    {CFNT, "TGLP", 0x18, 2, 40, "cannot load a sheet of 40 x 32"},
    {CFNT, "TGLP", 0x1C, 4, 0x60, "not aligned"},
    {CFNT, "FINF", 0x0A, 2, 900, "fallback has no cell"},
    {RFNT, "FINF", 0x09, 1, 200, "line feed is a signed byte"},
    {RFNT, "CWDH", 0x12, 1, 200, "advance of glyph 0 is a signed byte"},
    {NFTR, "PLGC", 0x09, 1, 40, "cannot hold its pixels"},
    {POKEMON, "HDWC", 0x10, 4, 0x10, "do not cover the cells"},
    {WII_U_FFNT, "KRNG", 0x08, 2, 0, "empty KRNG"},
    {WII_U_FFNT, "KRNG", 0x0A, 2, 0x60, "KRNG table do not ascend"},
    {WII_U_FFNT, "KRNG", 0x12, 2, 0, "list is empty"},
    {WII_U_FFNT, "KRNG", 0x14, 2, 0x60, "KRNG list do not ascend"},
    {SWITCH_FFNT, "BNTX", 0x18, 4, 0x1000, "misses its block"},
    {SWITCH_FFNT, "BNTX", 0x1C, 4, 0x1000, "not that of its BNTX"},
    {SWITCH_FFNT, "TGLP", 0x0C, 4, 4096, "not the BNTX's share"},
    {SWITCH_FFNT, "BRTI", 0x30, 4, 2, "layers do not match"},
    {SWITCH_FFNT, "BRTD", 0x08, 4, 16, "BRTD's size"},
    {SWITCH_FFNT, "_RLT", 0x04, 4, 16, "_RLT's own offset"},
    {SWITCH_FFNT, "_RLT", 0x34, 4, 16, "second section"},
    {BFN, "FONT", 0x0C, 4, 3, "does not end at the font's stated size"},
    {BFN, "MAP1", 0x10, 2, 0x30, "do not ascend"},
    {BFN, "MAP1", 0x0C, 2, 0xF0, "never reaches code 00F6"},
    {BFN, "GLY1", 0x0A, 2, 6, "00F6 has no cell"},
    {BFN, "GLY1", 0x16, 2, 9, "grid does not fit"},
};

TEST_EACH(a_spoilt_font_fails, spoilt)
{
    struct blob *font = sound_font(spoilt[each].kind);
    patch(font, block_at(font, spoilt[each].tag) + spoilt[each].offset, spoilt[each].size,
          spoilt[each].value);
    struct verdict verdict = rules_check(font->bytes, font->size);
    assert_has(verdict.fault, spoilt[each].words);
}
