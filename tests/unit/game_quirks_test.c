/* What single games and programs demand of a rebuilt file, and the rules that tell if it fails. */
#include <nettle/sha1.h>

#include "generators/archives.h"
#include "generators/edits.h"
#include "generators/fonts.h"
#include "generators/images.h"
#include "generators/nintendo_variants.h"
#include "loader_rules/rules.h"
#include "support/building.h"
#include "support/test.h"

static const char *fault_of(const char *name, const struct blob *original, const struct blob *built)
{
    struct verdict verdict =
        rules_compare(name, original->bytes, original->size, built->bytes, built->size);
    return format("%s", verdict.fault);
}

/* Builds the edits of game/NAME, and returns the result, which keeps the rules. */
static struct blob *build_file(const char *name)
{
    assert_builds();
    struct blob *built = stored_bytes(format("out/%s", name));
    ck_assert_str_eq(fault_of(name, stored_bytes(format("game/%s", name)), built), "");
    return built;
}

static const char *line_in(const char *path, const char *key)
{
    const char *line = strstr(text_of(path), format("\n%s: ", key));
    ck_assert_msg(line, "%s has no %s", path, key);
    return format("%.*s", (int)strcspn(line + 1, "\n"), line + 1);
}

TEST_TIMES(new_glyphs_of_an_nftr_stand_in_the_order_of_their_codes, 3)
{
    struct blob *font =
        each == 0   ? write_nintendo_font(face_sample(), (struct nintendo_style){"RTFN", DS, 2})
        : each == 1 ? write_early_nftr(face_sample())
                    : write_pokemon_nftr(face_sample());
    /* The fallback is the last glyph, so it must move. */
    patch(font, block_at(font, "FNIF") + 0x0A, 2, 7);
    given("game/font", font);
    given("edits/font/glyphs/0030.png", drawn_png("#.#"));
    given("edits/font/glyphs/0044.png", drawn_png("##."));
    given("edits/font/glyphs/0105.png", drawn_png(".##"));
    struct blob *built = build_file("font");
    ck_assert_str_eq(line_in("out/font/metrics/0044.txt", "index"), "index: 5");
    ck_assert_str_eq(line_in("out/font/metrics/00F6.txt", "index"), "index: 9");
    ck_assert_str_eq(line_in("out/font/font.txt", "fallback_index"), "fallback_index: 9");
    ck_assert_str_eq(ink_of("out/font", 0xF6), ink_of("game/font", 0xF6));

    if (each > 0)
        return;
    /* The first CMAP is a direct one for the space. */
    patch(built, block_at(built, "PAMC") + 0x14, 2, 10);
    assert_has(fault_of("font", font, built), "order of their codes");
}

static const struct nintendo_style sheet_styles[] = {
    {"RFNT", WII, 1, 1, 32}, {"CFNT", CTR, 8, 1, 32}, {"FFNT", WII_U, 8, 1, 128}};

TEST_EACH(a_tall_glyph_moves_only_the_baseline, sheet_styles)
{
    const struct blob *font = write_nintendo_font(face_sample(), sheet_styles[each]);
    given("game/font", font);
    given("edits/font/glyphs/0105.png", drawn_png("#|#|#"));
    given_text("edits/font/metrics/0105.txt", "top: -2");
    struct blob *built = build_file("font");
    static const char *const kept[] = {"height", "width", "ascent", "line_height"};
    for (size_t i = 0; i < COUNT_OF(kept); i++)
        ck_assert_str_eq(line_in("out/font/font.txt", kept[i]),
                         line_in("game/font/font.txt", kept[i]));
    ck_assert_str_eq(line_in("out/font/font.txt", "baseline"),
                     format("baseline: %d", face_sample()->baseline + 2));

    built->bytes[block_at(built, "FINF") + (sheet_styles[each].console == WII_U ? 0x09 : 0x1C)]++;
    assert_has(fault_of("font", font, built), "layouts scale all text");
}

TEST_EACH(font_txt_sets_the_size_of_a_font_that_is_redrawn_larger, sheet_styles)
{
    given("game/font", write_nintendo_font(face_sample(), sheet_styles[each]));
    given_text("edits/font/font.txt", "baseline: 11\nascent: 12\nheight: 13\nwidth: 14\n");
    assert_builds();
    static const char *const lines[] = {"\nbaseline: 11\n", "\nascent: 12\n", "\nheight: 13\n",
                                        "\nwidth: 14\n"};
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        assert_has(text_of("out/font/font.txt"), lines[i]);
    given_text("edits/font/font.txt", "height: 256");
    assert_refused("font.txt: height must be from 1 to 255");
}

TEST(a_font_that_grows_past_128_glyphs_has_widths_for_kyrandia)
{
    const struct blob *font = write_westwood_font(face_patterned(60, 8), 3);
    given("game/font", font);
    given("edits/font/glyphs/00A5.png", drawn_png("#.#"));
    given_text("edits/font/metrics/00A5.txt", "advance: 5");
    struct blob *built = build_file("font");
    ck_assert_uint_eq(built->bytes[load_u16le(built->bytes + 8) + 0xA5 - 256], 5);

    /* A later edit keeps the one copy current. */
    given("game/font", built);
    given_text("edits/font/metrics/00A5.txt", "advance: 6");
    struct blob *again = build_file("font");
    ck_assert_uint_eq(load_u16le(again->bytes + 8), load_u16le(built->bytes + 8));
    ck_assert_uint_eq(again->bytes[load_u16le(again->bytes + 8) + 0xA5 - 256], 6);
    ck_assert_uint_le(again->size, built->size + 8);

    again->bytes[load_u16le(again->bytes + 8) + 0xA5 - 256]++;
    assert_has(fault_of("font", font, again), "Kyrandia measures FNT glyph A5");
    assert_has(format("%s", rules_check(again->bytes, again->size).fault), "Kyrandia measures");
}

/* A v3 font that has `rows` at code 01. */
static struct blob *font_with_first_glyph(const char *rows)
{
    given("game/font", write_westwood_font(face_patterned(60, 8), 3));
    given("edits/font/glyphs/0001.png", drawn_png(rows));
    given_text("edits/font/metrics/0001.txt", "top: 0\nadvance: 6");
    struct blob *font = build_file("font");
    remove_folder("edits");
    return font;
}

TEST(the_font_of_dunes_cutscenes_gets_e1_at_01_too)
{
    static const char sharp_s[] = "####.|#...#|#.##.|#...#|#.##.|#....";
    static const char box[] = "#####|#...#|#####";
    const struct blob *boxed = font_with_first_glyph(box);
    given("game/renamed", font_with_first_glyph(sharp_s));
    given("game/INTRO.FNT", boxed);
    given("game/other", boxed);
    static const char *const names[] = {"renamed", "INTRO.FNT", "other"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        given(format("edits/%s/glyphs/00E1.png", names[i]), drawn_png("#.#"));
    build_file("INTRO.FNT");
    ck_assert_str_eq(ink_of("out/INTRO.FNT", 1), ink_of("out/INTRO.FNT", 0xE1));
    ck_assert_str_eq(ink_of("out/renamed", 1), ink_of("out/renamed", 0xE1));
    assert_has(ink_of("out/other", 1), box);
    assert_has(fault_of("INTRO.FNT", boxed, stored_bytes("out/other")), "cutscenes");
}

TEST(an_early_ffn_goes_on_leaving_its_padding_out_of_its_size)
{
    struct blob *font = write_ea_font(face_sample(), 100);
    int64_t padding = load_u32le(font->bytes + 28) - (32 + 11 * 8);
    ck_assert_int_gt(padding, 0);
    patch(font, 4, 4, here(font) - padding);
    given("game/font", font);
    given("edits/font/glyphs/0044.png", drawn_png("#.#"));
    struct blob *built = build_file("font");
    patch(built, 4, 4, here(built) - padding);
    assert_has(fault_of("font", font, built), "leaves out just the padding");
}

TEST(a_shift_jis_ffn_takes_no_lone_lead_byte)
{
    struct blob *font = write_ea_font(face_sample(), 200);
    font->bytes[14] |= 2;
    given("game/font", font);
    assert_has(line_in("game/font/font.txt", "encoding"), "JIS");
    given("edits/font/glyphs/0082.png", drawn_png("#.#"));
    assert_refused("0082 is no code of Shift-JIS");
}

TEST(a_shared_font_that_outgrows_the_3ds_is_warned_of)
{
    const struct blob *font = write_nintendo_font(face_patterned(21 * 9, 8),
                                                  (struct nintendo_style){"CFNT", CTR, 8, 1, 32});
    static const char *const names[] = {"cbf_std.bcfnt", "menu.bcfnt"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        given(format("game/%s", names[i]), font);
        for (unsigned code = 0x400; code < 0x480; code++)
            given(format("edits/%s/glyphs/%04X.png", names[i], code), drawn_png("#"));
    }
    const char *warnings = assert_builds().warnings;
    const char *first = format("%.*s", (int)strcspn(warnings, "\n"), warnings);
    assert_has(first, "cbf_std.bcfnt: it has ");
    assert_has(first, "crashes");
    ck_assert(!strstr(first, "menu.bcfnt"));
    assert_has(fault_of(names[0], font, stored_bytes("out/cbf_std.bcfnt")), "too many sheets");

    struct blob *large = blob_of(font->bytes, font->size);
    put_zeros(large, 3350400);
    assert_has(fault_of(names[0], font, large), "too large");
    remove_folder("edits");
    given("game/cbf_std.bcfnt",
          write_nintendo_font(face_patterned(9, 8),
                              (struct nintendo_style){"CFNT", CTR, 8, 1, 1024}));
    struct blob *rows = blob_of("#", 1);
    for (int y = 1; y < 250; y++)
        put_text(rows, "|#");
    given("edits/cbf_std.bcfnt/glyphs/0400.png",
          drawn_png(format("%.*s", (int)rows->size, (const char *)rows->bytes)));
    given_text("edits/cbf_std.bcfnt/metrics/0400.txt", "top: 0");
    for (unsigned code = 0x401; code < 0x700; code++)
        given(format("edits/cbf_std.bcfnt/glyphs/%04X.png", code), drawn_png("################"));
    assert_has(assert_builds().warnings, "room for a shared font of 3350400");
}

/* As ndstool writes one: the code starts behind a long header, which ends in its own SHA-1. */
static struct blob *homebrew_dsi_rom(void)
{
    const struct blob *plain = write_ds_rom(FILES({"a.txt", BLOB("old")}, {"b.txt", BLOB("kept")}));
    struct blob *rom = blob_of(plain->bytes, 0x240);
    pad_to(rom, 0x4000);
    put_blob(rom, plain);
    static const unsigned pointers[] = {0x20, 0x30, 0x40, 0x48, 0x80};
    for (size_t i = 0; i < COUNT_OF(pointers); i++)
        patch(rom, pointers[i], 4, load_u32le(rom->bytes + pointers[i]) + 0x4000);
    for (size_t at = load_u32le(rom->bytes + 0x48), i = 0; i < 4; i++, at += 4)
        patch(rom, at, 4, load_u32le(rom->bytes + at) + 0x4000);
    rom->bytes[0x12] = 2;
    seal_ds_rom(rom);
    struct sha1_ctx hash;
    sha1_init(&hash);
    sha1_update(&hash, 0xE00, rom->bytes);
    sha1_digest(&hash, SHA1_DIGEST_SIZE, rom->bytes + 0xFEC);
    return rom;
}

TEST(a_homebrew_dsi_rom_gets_a_new_digest_and_a_signed_one_a_warning)
{
    struct blob *rom = homebrew_dsi_rom();
    given("game/rom.nds", rom);
    given("edits/rom.nds/a.txt", noise(3000, 1));
    ck_assert_str_eq(assert_builds().warnings, "");
    struct blob *built = build_file("rom.nds");
    memcpy(built->bytes + 0xFEC, rom->bytes + 0xFEC, SHA1_DIGEST_SIZE);
    assert_has(fault_of("rom.nds", rom, built), "digest is stale");

    rom->bytes[0xFEC]++;
    given("game/rom.nds", rom);
    assert_has(assert_builds().warnings, "cannot be renewed");
    ck_assert_mem_eq(stored_bytes("out/rom.nds")->bytes + 0xE00, rom->bytes + 0xE00, 0x200);
}

TEST(a_warning_is_for_its_own_game_and_is_given_once)
{
    const struct blob *font = write_westwood_font(face_sample(), 3);
    given("game/LOCAL.MIX", write_mix(MIX_SORTED, FILES({"8POINT.FNT", font})));
    given("game/OTHER.PAK", write_westwood_pak(PAK_ZERO, LITTLE, FILES({"8FAT.FNT", font})));
    static const char *const fonts[] = {"LOCAL.MIX/8POINT.FNT", "OTHER.PAK/8FAT.FNT",
                                        "DUNE.PAK/NEW6P.FNT", "DUNE.PAK/NEW8P.FNT"};
    for (size_t i = 0; i < COUNT_OF(fonts); i++) {
        if (i == 2) {
            ck_assert_str_eq(assert_builds().warnings, "");
            given("game/DUNE.PAK",
                  write_westwood_pak(PAK_ZERO, LITTLE,
                                     FILES({"NEW6P.FNT", font}, {"NEW8P.FNT", font})));
        }
        given(format("edits/%s/glyphs/00FF.png", fonts[i]), drawn_png("#################"));
    }
    const char *warnings = assert_builds().warnings;
    assert_has(warnings, "NEW6P.FNT: with a glyph at 00FF, Dune II");
    assert_has(warnings, "/DUNE.PAK/NEW8P.FNT)\n");
    ck_assert_str_eq(strchr(warnings, '\n'), "\n");
}

TEST(a_lossy_format_is_no_reason_to_warn_of_a_pictures_colours)
{
    uint8_t ramp[16][2];
    for (int i = 0; i < 16; i++)
        memcpy(ramp[i], (uint8_t[]){255, (uint8_t)(15 + 16 * i)}, 2);
    given("game/font",
          write_nintendo_font(face_sample(),
                              (struct nintendo_style){"FFNT", WII_U, 12, 1, 128,
                                                      .texels = blob_zeros(128 * 128 / 2)}));
    assert_has(line_in("game/font/font.txt", "sheet_format"), "BC4");
    given("edits/font/glyphs/0105.png",
          png_of(&(struct image){{4, 4, LAYOUT_GREY_ALPHA}, ramp[0]}));
    ck_assert(!strstr(assert_builds().warnings, "approximated"));
}
