#include "generators/fonts.h"
#include "support/building.h"

TEST(a_glyph_has_the_games_code_and_an_icon_no_character)
{
    given("font", write_pokemon_font(face_sample()));
    given("other", write_westwood_font(face_sample(), 3));
    assert_has(text_of("font/font.txt"),
               "glyphs: 509\nline_height: 16\nencoding: Pokemon-4 (assumed)\n");
    assert_has(text_of("font/metrics/012B.txt"), "unicode: U+0041\n");
    assert_has(text_of("font/metrics/0051.txt"), "unicode: U+3093\n");
    assert_has(text_of("font/metrics/01D2.txt"), "unicode: U+0025\n");
    ck_assert(!strstr(text_of("font/metrics/0105.txt"), "unicode"));
    ck_assert_str_eq(ink_of("font", 0x12B), ink_of("other", 'A'));
}

TEST(a_new_glyph_is_appended_and_gets_the_box)
{
    const struct blob *old = write_pokemon_font(face_sample());
    given("game/font", old);
    given("edits/font/glyphs/01FF.png", drawn_png("#.#"));
    given_text("edits/font/metrics/01FF.txt", "left: 0\ntop: 0\nadvance: 4");
    assert_has(assert_builds().warnings, "grew from 509 to 511 glyphs");
    const struct blob *new = stored_bytes("out/font");
    ck_assert_uint_eq(new->size, old->size + (size_t)2 * 65);
    ck_assert_mem_eq(new->bytes + 12, old->bytes + 12, 4 + (size_t)509 * 64);
    ck_assert_uint_eq(load_u16le(new->bytes + 16 + (size_t)510 * 64), 0x7700);
    ck_assert_str_eq(ink_of("out/font", 0x1FF), "0,0:#.#");
    given_text("edits/font/metrics/01FF.txt", "left: 0\ntop: 16\nadvance: 4");
    assert_refused("cannot grow");
}

TEST(bytes_between_the_glyphs_and_the_widths_are_kept)
{
    struct blob *font = write_pokemon_font(face_sample());
    patch(font, 8, 4, 500);
    font->size -= 9;
    given("game/font", font);
    given("edits/font/glyphs/012B.png", drawn_png("#.#"));
    assert_builds();
    ck_assert_uint_eq(stored_bytes("out/font")->size, font->size);
    given("edits/font/glyphs/01FF.png", drawn_png("#.#"));
    assert_refused("would overwrite");
}
