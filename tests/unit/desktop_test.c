/* BDF and Windows FON. extract_test.sh reads a PCF of the system. */
#include "generators/fonts.h"
#include "support/building.h"

TEST(they_draw_the_face_that_was_written)
{
    given("a.bdf", write_bdf(face_sample()));
    given("one.fon", write_fon(face_sample(), 1));
    given("two.fon", write_fon(face_sample(), 2));
    static const char *const paths[] = {"a.bdf", "one.fon", "two.fon/0", "two.fon/1"};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        assert_font_draws(paths[i], face_sample());
        assert_has(text_of(format("%s/font.txt", paths[i])),
                   format("line_height: 8\nbaseline: %d\n", face_sample()->baseline));
    }
}

TEST(a_program_is_no_font_and_a_cut_font_is_damaged)
{
    struct blob *program = write_fon(face_sample(), 1);
    patch(program, 64 + 0x1C, 2, 1);
    given("game.exe", program);
    assert_same_bytes(bytes_of("game.exe"), program);
    given("cut.bdf", blob_of(write_bdf(face_sample())->bytes, 100));
    given("cut.pcf", BLOB("\1fcp\0\0\0\0"));
    assert_has(text_of("cut.bdf/error.txt"), "FreeType cannot read it");
    assert_has(text_of("cut.pcf/error.txt"), "FreeType cannot read it");
}

TEST(they_are_not_written)
{
    given("game/a.bdf", write_bdf(face_sample()));
    given_text("edits/a.bdf/metrics/0041.txt", "advance: 9");
    assert_refused("BDF is not written");
}

/* The first glyph has the code `first`, where -1 means none. */
static struct blob *blank_bdf(int first, int count, int side)
{
    struct blob *font = BLOB("STARTFONT 2.1\nFONT a\nSIZE 8 75 75\nFONTBOUNDINGBOX 8 8 0 0\n");
    put_text(font, format("CHARS %d\n", count));
    for (int code = first; code < first + count; code++)
        put_text(font,
                 format("STARTCHAR a\nENCODING %d\nDWIDTH 8 0\nBBX %d %d 0 0\nBITMAP\nENDCHAR\n",
                        code, side, side));
    put_text(font, "ENDFONT\n");
    return font;
}

TEST(glyphs_that_freetype_does_not_give_are_counted)
{
    given("whole", blank_bdf(0, 3, 8));
    given("uncoded", blank_bdf(-1, 3, 8));
    given("many", blank_bdf(0, 65537, 8));
    given("large", blank_bdf(0, 1, 800));
    ck_assert(!strstr(text_of("whole/font.txt"), "unread_glyphs"));
    assert_has(text_of("uncoded/font.txt"), "\nunread_glyphs: 1\n");
    assert_has(text_of("many/font.txt"), "\nunread_glyphs: 2\n");
    assert_has(text_of("many/error.txt"), "limit of 65535 glyphs");
    assert_has(text_of("large/error.txt"), "limit of 64 KiB");
}
