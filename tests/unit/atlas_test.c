/* BMFonts whose page lies in an atlas, and the slips that real loaders forgive. */
#include "support/building.h"

#define DESCRIPTOR(end)                                                                            \
    "info face=f unicode=1" end "common lineHeight=3 base=3 scaleW=4 scaleH=4 pages=1" end         \
    "page id=0 file=\"page.png\"" end                                                              \
    "char id=65 x=1 y=1 width=2 height=3 xoffset=0 yoffset=0 xadvance=3 page=0" end
#define LETTER "0,0:#r|#.|#."
#define PAGE "....|.#r.|.#..|.#.."
#define OLD_ATLAS                                                                                  \
    "\r\nskin.png\r\nsize: 5,3\r\nformat: RGBA8888\r\nfilter: Linear,Linear\r\nrepeat: none\r\n"   \
    "button\r\n  rotate: false\r\n  xy: 0, 0\r\n  size: 2, 2\r\n  orig: 2, 2\r\n  offset: 0, "     \
    "0\r\n"                                                                                        \
    "  index: -1\r\nfont\r\n  rotate: false\r\n  xy: 3, 0\r\n  size: 2, 3\r\n  orig: 4, 5\r\n"     \
    "  offset: 1, 1\r\n  index: -1\r\n"
#define UPRIGHT "rr.#r|rr.#.|...#."
#define JSON_PLACE                                                                                 \
    "\"frame\": {\"x\":3,\"y\":0,\"w\":2,\"h\":3}, \"spriteSourceSize\": {\"x\":1,\"y\":1}, "      \
    "\"sourceSize\": {\"w\":4,\"h\":4}"

static const struct {
    const char *name;
    const char *text;
    const char *picture;
    const char *refusal;
} atlases[] = {
    {"skin.atlas", OLD_ATLAS, UPRIGHT},
    {"skin.atlas", "skin.png\nsize:5,3\nfont\nbounds:3,0,2,3\noffsets:1,1,4,5\n", UPRIGHT},
    {"skin.atlas", "skin.png\npage\nindex:-1\nrotate:90\nbounds:1,0,2,3\noffsets:1,0,4,4\n",
     ".r..|.###"},
    {"skin.txt",
     "{\"frames\": {\"ui/page.png\": {" JSON_PLACE "}}, \"meta\": {\"image\": \"skin.png\"}}",
     UPRIGHT, "TexturePacker JSON"},
    {"skin.json",
     "{\"frames\": [{\"filename\": \"page\", \"rotated\": true, " JSON_PLACE
     "}], \"meta\": {\"image\": \"skin.png\"}}",
     "...###|.....r", "TexturePacker JSON"},
    {"skin.xml",
     "\xEF\xBB\xBF<TextureAtlas imagePath='skin.png'><SubTexture name='page' x='0' y='0' width='3' "
     "height='2' "
     "frameX='-1' frameY='-1' frameWidth='4' frameHeight='4' rotated='true'/></TextureAtlas>",
     "###|..r", "Starling XML"},
};

static void given_new_letter(void)
{
    given("edits/fonts/font.fnt/glyphs/0042.png", drawn_png("###|#.#|###"));
    given_text("edits/fonts/font.fnt/metrics/0042.txt", "left: 0\ntop: 0\nadvance: 4\n");
}

TEST_EACH(a_page_is_read_from_its_region_and_written_back, atlases)
{
    given_text("game/fonts/font.fnt", DESCRIPTOR("\n"));
    given_text(format("game/ui/%s", atlases[each].name), atlases[each].text);
    given("game/ui/skin.png", drawn_png(atlases[each].picture));
    ck_assert_str_eq(ink_of("game/fonts/font.fnt", 'A'), LETTER);
    assert_has(text_of("game/fonts/font.fnt/font.txt"),
               format("pages_basis: atlas\natlas: %s\n", atlases[each].name));
    given_new_letter();
    if (atlases[each].refusal) {
        assert_refused(atlases[each].refusal);
        return;
    }
    ck_assert(run_build_unchecked().ok);
    ck_assert_str_eq(ink_of("out/fonts/font.fnt", 'A'), LETTER);
    ck_assert_str_eq(ink_of("out/fonts/font.fnt", 'B'), "0,0:###|#.#|###");
}

TEST(a_skin_and_its_loose_page_both_get_the_letter)
{
    given_text("game/fonts/font.fnt", DESCRIPTOR("\n"));
    given_text("game/fonts/skin.atlas", OLD_ATLAS);
    given("game/fonts/skin.png", drawn_png(UPRIGHT));
    given("game/fonts/page.png", drawn_png(PAGE));
    given_new_letter();
    ck_assert(run_build_unchecked().ok);
    const char *atlas = text_of("out/fonts/skin.atlas");
    assert_has(atlas,
               "button\r\n  rotate: false\r\n  xy: 0, 0\r\n  size: 2, 2\r\n  orig: 2, 2\r\n");
    struct image picture = picture_of("out/fonts/skin.png");
    assert_has(atlas,
               format("skin.png\r\nsize: %u,%u\r\n", picture.shape.width, picture.shape.height));
    ck_assert_uint_eq(colour_at(&picture, 1, 1), 0xFF0000FF);
    ck_assert_str_eq(ink_of("out/fonts/font.fnt", 'B'), "0,0:###|#.#|###");
    given("alone/font.fnt", stored_bytes("out/fonts/font.fnt"));
    given("alone/page.png", stored_bytes("out/fonts/page.png"));
    reopen();
    ck_assert_str_eq(ink_of("alone/font.fnt", 'B'), "0,0:###|#.#|###");
}

TEST(a_region_that_cannot_hold_the_glyphs_is_passed_over)
{
    given_text("font.fnt", DESCRIPTOR("\n"));
    given_text("skin.atlas", "skin.png\nfont\nbounds:0,0,2,2\n");
    given("skin.png", drawn_png(UPRIGHT));
    assert_has(text_of("font.fnt/error.txt"), "incomplete");
}

#define BYTES(literal) (literal), sizeof(literal) - 1
#define TGA(type, palette, bits) "\0" type palette "\0\0\0\0\2\0\2\0" bits

/* Each is two pixels wide and high, so the glyph overhangs it and has only its last pixel. */
static const struct {
    const char *name;
    const char *bytes;
    size_t size;
    const char *ink;
} pages[] = {
    {"page.tga", BYTES(TGA("\1\1", "\0\0\2\0\x20", "\x08\x28") "\0\0\0\0\0\0\xFF\xFF\0\0\0\1"),
     "0,0:r"},
    {"page.tga", BYTES(TGA("\0\3", "\0\0\0\0\0", "\x10\x28") "\0\0\0\0\0\0\xFF\xFF"), "0,0:#"},
    {"page.tga", BYTES(TGA("\0\x0A", "\0\0\0\0\0", "\x10\x21") "\x82\0\0\0\0\xFC"), "0,0:r"},
    {"PAGE.PCX", BYTES("\xC8\0\0\xC1\xFF\xC4\0\0\xC1\xFF"), "0,0:r"},
};

TEST_EACH(an_unusual_page_is_read_and_written, pages)
{
    uint8_t file[160] = {0x0A, 5, 1, 8, [8] = 1, [10] = 1, [65] = 4, [66] = 2};
    size_t start = strstr(pages[each].name, "PCX") ? 128 : 0;
    memcpy(file + start, pages[each].bytes, pages[each].size);
    given(format("game/fonts/%s", pages[each].name), blob_of(file, start + pages[each].size));
    given_text("game/fonts/font.fnt", DESCRIPTOR("\n"));
    ck_assert_str_eq(ink_of("game/fonts/font.fnt", 'A'), pages[each].ink);
    given_new_letter();
    ck_assert(run_build_unchecked().ok);
    ck_assert_str_eq(ink_of("out/fonts/font.fnt", 'A'), pages[each].ink);
    ck_assert_str_eq(ink_of("out/fonts/font.fnt", 'B'), "0,0:###|#.#|###");
}

TEST_TIMES(a_descriptor_keeps_its_utf16_or_its_returns, 2)
{
    static const char text[] = DESCRIPTOR("\r");
    char wide[2 * sizeof text] = "\xFF\xFE";
    for (size_t i = 0; text[i]; i++)
        wide[2 + 2 * i] = text[i];
    given("game/fonts/font.fnt", each ? blob_of(wide, sizeof wide) : blob_of(text, strlen(text)));
    given("game/fonts/page.png", drawn_png(PAGE));
    given_new_letter();
    ck_assert(run_build_unchecked().ok);
    ck_assert_str_eq(ink_of("out/fonts/font.fnt", 'B'), "0,0:###|#.#|###");
    struct blob *built = stored_bytes("out/fonts/font.fnt");
    ck_assert(!memchr(built->bytes, '\n', built->size));
    ck_assert_uint_eq(built->bytes[0], each ? 0xFF : 'i');
}

TEST(a_device_suffix_picks_the_page_and_a_larger_one_gets_a_doubt)
{
    given_text("font-hd.fnt", DESCRIPTOR("\n"));
    given("page.png", drawn_png("##|##"));
    given("page-hd.png", drawn_png(PAGE "|...."));
    ck_assert_str_eq(ink_of("font-hd.fnt", 'A'), LETTER);
    assert_has(text_of("font-hd.fnt/font.txt"), "doubt: has a page of 4 x 5, but says 4 x 4");
    assert_has(text_of("font-hd.fnt/export/font.xml"), "<char id=\"65\" x=\"");
}

#define BDF_START                                                                                  \
    "COMMENT first\nSTARTFONT 2.2\nFONT f\nSIZE 2 75 75\nFONTBOUNDINGBOX 2 2 0 0\nSWIDTH 1 "       \
    "0\nDWIDTH 5 0\n"
#define BDF_GLYPH(encoding) "STARTCHAR c\n" encoding "BBX 2 2 0 0\nBITMAP\nC0\n80\nENDCHAR\n"

TEST(a_sloppy_bdf_is_no_damage_but_a_cut_one_is)
{
    given_text("sloppy.bdf", BDF_START "CHARS 1\n" BDF_GLYPH("") BDF_GLYPH("ENCODING 65\n"));
    given_text("cut.bdf", BDF_START "CHARS 2\n" BDF_GLYPH("ENCODING 65\n"));
    ck_assert_int_ne(errno_of("sloppy.bdf/error.txt"), 0);
    assert_has(text_of("sloppy.bdf/metrics/0041.txt"), "advance: 5\n");
    assert_has(text_of("cut.bdf/error.txt"), "cut short after 1 of 2");
    ck_assert_str_eq(ink_of("cut.bdf", 'A'), "0,0:##|#.");
}

TEST(pokemon_has_hangul)
{
    const struct charmap *codes = charmap_named("Pokemon-4", &(struct error){0});
    ck_assert_uint_eq(charmap_code(codes, U'가'), 0x401);
    ck_assert_uint_eq(charmap_code(codes, U'힝'), 0xD2E);
}
