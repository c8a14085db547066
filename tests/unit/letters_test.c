/* Which letters a single-byte font has: its fillers, and the page that its shapes suggest. */
#include <unicase.h>
#include <unictype.h>
#include <uninorm.h>

#include "analysis/letter_state.h"
#include "base/stats.h"
#include "generators/fonts.h"
#include "support/test.h"

enum {
    WIDTH = 5,
    BODY_TOP = 2,
    BODY_HEIGHT = 7,
    HEIGHT = 10,
    BOX = 0x25A1,
    DOT = 0x2D9
};

/* Each picture serves all of its characters, and their small and accented forms. */
static const struct {
    const uint_least16_t *characters;
    uint8_t rows[BODY_HEIGHT];
} pictures[] = {
    {u"AА", {4, 10, 17, 17, 31, 17, 17}},
    {u"BВ", {30, 17, 17, 30, 17, 17, 30}},
    {u"CС", {14, 17, 16, 16, 16, 17, 14}},
    {u"D", {28, 18, 17, 17, 17, 18, 28}},
    {u"EЕ", {31, 16, 16, 30, 16, 16, 31}},
    {u"HН", {17, 17, 17, 31, 17, 17, 17}},
    {u"I", {4, 4, 4, 4, 4, 4, 4}},
    {u"KК", {17, 18, 20, 24, 20, 18, 17}},
    {u"L", {16, 16, 16, 16, 16, 16, 31}},
    {u"Ł", {16, 16, 20, 24, 16, 16, 31}},
    {u"MМ", {17, 27, 21, 21, 17, 17, 17}},
    {u"N", {17, 25, 25, 21, 19, 19, 17}},
    {u"OО", {14, 17, 17, 17, 17, 17, 14}},
    {u"PР", {30, 17, 17, 30, 16, 16, 16}},
    {u"R", {30, 17, 17, 30, 20, 18, 17}},
    {u"S", {15, 16, 16, 14, 1, 1, 30}},
    {u"TТ", {31, 4, 4, 4, 4, 4, 4}},
    {u"U", {17, 17, 17, 17, 17, 17, 14}},
    {u"XХ", {17, 17, 10, 4, 10, 17, 17}},
    {u"Y", {17, 17, 10, 4, 4, 4, 4}},
    {u"Z", {31, 1, 2, 4, 8, 16, 31}},
    {u"Ж", {21, 21, 14, 4, 14, 21, 21}},
    {u"Я", {15, 17, 17, 15, 5, 9, 17}},
    {u"#", {10, 10, 31, 10, 31, 10, 10}},
    {u"!", {4, 4, 4, 4, 4, 0, 4}},
    {u"□", {31, 17, 17, 17, 17, 17, 31}},
    {u"˙", {4}},
};

/* What is drawn at each code; 0 for nothing. */
static uint32_t drawn[256];

static const uint8_t *picture_for(uint32_t character)
{
    for (size_t i = 0; i < COUNT_OF(pictures); i++)
        for (const uint_least16_t *at = pictures[i].characters; *at; at++)
            if (*at == uc_toupper(character))
                return pictures[i].rows;
    return NULL;
}

static bool draw(uint32_t character, struct face_glyph *glyph)
{
    uint8_t rows[HEIGHT] = {0};
    ucs4_t parts[UC_DECOMPOSITION_MAX_LENGTH];
    if (uc_canonical_decomposition(character, parts) == 2) {
        rows[uc_combining_class(parts[1]) == UC_CCC_A ? 0 : HEIGHT - 1] =
            (uint8_t)(1 + parts[1] % 30);
        character = parts[0];
    }
    const uint8_t *body = picture_for(character);
    if (!body)
        return false;
    memcpy(rows + BODY_TOP, body, BODY_HEIGHT);
    glyph->pixels = scratch((size_t)WIDTH * HEIGHT, sizeof *glyph->pixels);
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        if (rows[i / WIDTH] >> (WIDTH - 1 - i % WIDTH) & 1)
            glyph->pixels[i] = (struct rgba){255, 255, 255, 255};
    return true;
}

static const struct face *drawn_face(void)
{
    struct face *face = scratch(1, sizeof *face);
    *face = (struct face){.name = "test",
                          .line_height = HEIGHT,
                          .baseline = HEIGHT - 1,
                          .glyphs = scratch(COUNT_OF(drawn), sizeof *face->glyphs)};
    for (uint32_t code = 0; code < COUNT_OF(drawn); code++) {
        struct face_glyph glyph = {
            .code = code, .width = WIDTH, .height = HEIGHT, .advance = WIDTH};
        if (draw(drawn[code], &glyph))
            face->glyphs[face->glyph_count++] = glyph;
    }
    return face;
}

static const struct charmap *page_named(const char *name)
{
    return charmap_named(name, &(struct error){0});
}

static void draw_page(const char *name)
{
    for (uint32_t code = 0; code < COUNT_OF(drawn); code++) {
        uint32_t character = charmap_character(page_named(name), code);
        drawn[code] = character == DOT || character == NO_CHARACTER ? 0 : character;
    }
}

static void draw_letters(const char *page, const uint_least16_t *letters)
{
    for (; *letters; letters++)
        drawn[charmap_code(page_named(page), *letters)] = *letters;
}

static void fill(uint32_t first, uint32_t last, uint32_t picture)
{
    for (uint32_t code = first; code <= last; code++)
        drawn[code] = picture;
}

/* Its format assumes CP437. */
static void give_font(void)
{
    given("font", write_westwood_font(drawn_face(), 3));
}

/* The character's state, and its code if it has one. */
static const char *letter(uint32_t character)
{
    struct error error = {0};
    struct open_document opened;
    ck_assert(entry_open_document(entry_at("font"), &opened, &error));
    struct glyph_reader reader = {
        .document = opened.document, .cache = opened.cache, .error = &error};
    const char *state = letter_state_name(font_check_letter(&reader, character));
    uint32_t code = font_code_for(&opened.document->font, character);
    glyph_reader_close(&reader);
    entry_close_document(&opened);
    return code == NO_CODE ? state : format("%s %02X", state, code);
}

static const char *const pages[] = {"CP437",  "CP850",  "CP852",  "CP866",    "CP1250",
                                    "CP1251", "CP1252", "KOI8-R", "MACINTOSH"};

TEST_EACH(the_page_is_inferred_whatever_the_format_assumes, pages)
{
    draw_page(pages[each]);
    given("dos", write_westwood_font(drawn_face(), 3));
    given("windows", write_westwood_font(drawn_face(), 4));
    static const char *const names[] = {"dos/font.txt", "windows/font.txt"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        assert_has(text_of(names[i]), format("encoding: %s (assumed)\n", pages[each]));
        assert_has(text_of(names[i]), "encoding_basis: shapes\n");
        ck_assert(!strstr(text_of(names[i]), "older") && !strstr(text_of(names[i]), "fillers"));
    }
}

TEST(two_letters_do_not_overturn_the_formats_page)
{
    draw_page("ASCII");
    draw_letters("CP1252", u"éà");
    give_font();
    assert_has(text_of("font/font.txt"), "encoding: CP437 (assumed)\n");
    assert_has(text_of("font/font.txt"), "encoding_basis: format\n");
}

TEST(letters_drawn_over_an_older_page_leave_the_rest_as_it_was)
{
    draw_page("CP437");
    draw_letters("CP1250", u"ąćęłńóśźż");
    give_font();
    assert_has(text_of("font/font.txt"), "encoding: CP1250 (assumed)\n");
    assert_has(text_of("font/font.txt"), "older_encoding: CP437\nolder_codes: 0080 0081 ");
    ck_assert_str_eq(letter(u'ą'), "shown B9");
    ck_assert_str_eq(letter(u'ó'), "shown F3");
    ck_assert_str_eq(letter(u'ä'), "shown 84");
    ck_assert_str_eq(letter(u'Š'), "missing"); /* its code holds è */
}

TEST(a_russian_font_lacks_the_letter_that_was_never_drawn)
{
    draw_page("CP1252");
    for (uint32_t code = 0xC0; code <= 0xFF; code++)
        drawn[code] = charmap_character(page_named("CP1251"), code);
    drawn[0xA8] = DOT;
    given("font", write_westwood_font(drawn_face(), 4));
    ck_assert_str_eq(letter(u'Ж'), "shown C6");
    ck_assert_str_eq(letter(u'Ё'), "missing");
}

static const uint32_t filler_pictures[] = {BOX, DOT, '#', '!', 'I'};

TEST_EACH(a_filler_is_no_character_but_its_original_is, filler_pictures)
{
    draw_page("CP437");
    fill('$', '&', filler_pictures[each]);
    fill(0xA9, 0xC0, filler_pictures[each]);
    give_font();
    ck_assert_str_eq(letter(u'«'), "filler AE");
    ck_assert_str_eq(letter('$'), "filler 24");
    ck_assert_str_eq(letter('#'), "shown 23");
    ck_assert_str_eq(letter('!'), "shown 21");
    ck_assert_str_eq(letter('i'), "shown 69");
    ck_assert_str_eq(letter('Q'), "blank 51");
    assert_has(text_of("font/font.txt"), "fillers: 27\n");
    assert_has(text_of("font/metrics/00AE.txt"), "code: 00AE\nwidth: ");
    assert_has(text_of("font/metrics/00AE.txt"), "filler: yes\n");
    ck_assert_uint_eq(picture_of("font/glyphs/00AE.png").shape.width, WIDTH);
    const char *export = text_of("font/export/font.fnt");
    ck_assert(strstr(export, "id=35 ") && !strstr(export, "id=171 ") && !strstr(export, "id=81 "));
}

TEST(a_box_in_the_place_of_a_sign_is_a_filler)
{
    draw_page("ASCII");
    fill(0, 0x1F, BOX);
    drawn['#'] = BOX;
    give_font();
    ck_assert_str_eq(letter('#'), "filler 23");
}

TEST(a_capital_that_serves_for_its_relatives_is_no_filler)
{
    draw_page("CP437");
    for (const uint_least16_t *relative = u"àáâäåÄÅ"; *relative; relative++)
        drawn[charmap_code(page_named("CP437"), *relative)] = 'A';
    give_font();
    ck_assert_str_eq(letter(u'à'), "shown 85");
    ck_assert(!strstr(text_of("font/font.txt"), "fillers"));
}

TEST(a_forced_map_and_overrides_beat_rules_shapes_and_fillers)
{
    static struct codepage_rule rule;
    static const struct mapping overrides[] = {{0xB1, u'ż'}, {0x41, u'Ж'}};
    draw_page("CP437");
    fill(0xA9, 0xC0, BOX);
    give_font();
    rule.map = page_named("CP866");
    options.formats.font = (struct font_options){.rules = &rule, .rule_count = 1};
    ck_assert_str_eq(letter(u'В'), "shown 82");
    options.formats.font.forced_map = page_named("CP1250");
    options.formats.font.overrides = overrides;
    options.formats.font.override_count = COUNT_OF(overrides);
    reopen();
    ck_assert_str_eq(letter(u'Š'), "shown 8A");
    ck_assert_str_eq(letter(u'ż'), "shown B1");
    ck_assert_str_eq(letter(u'Ж'), "shown 41");
    ck_assert_str_eq(letter('A'), "missing");
    ck_assert_str_eq(letter(u'ą'), "filler B9");
}

TEST(a_palette_does_not_change_what_is_found)
{
    static const struct palette clear;
    draw_page("CP866");
    give_font();
    options.formats.font.palette = &clear;
    assert_has(text_of("font/font.txt"), "encoding: CP866");
}

TEST(glyphs_are_looked_at_once_and_counted_apart)
{
    draw_page("CP437");
    give_font();
    uint64_t inspected = stats_get(COUNTER_GLYPHS_INSPECTED);
    uint64_t decoded = stats_get(COUNTER_PIXEL_DECODES);
    options.formats.font.wants_tables_only = true;
    names_in("font/glyphs");
    ck_assert_uint_eq(stats_get(COUNTER_GLYPHS_INSPECTED), inspected);
    options.formats.font.wants_tables_only = false;
    reopen();
    names_in("_fonts");
    ck_assert_uint_eq(stats_get(COUNTER_GLYPHS_INSPECTED), inspected);
    names_in("font/glyphs");
    text_of("font/metrics.tsv");
    ck_assert_uint_eq(stats_get(COUNTER_GLYPHS_INSPECTED) - inspected,
                      (uint64_t)drawn_face()->glyph_count);
    ck_assert_uint_eq(stats_get(COUNTER_PIXEL_DECODES), decoded);
}

TEST(a_line_height_of_zero_is_taken_from_the_glyphs)
{
    draw_page("ASCII");
    struct blob *font = write_westwood_font(drawn_face(), 3);
    patch(font, 0x12, 1, 0);
    given("font", font);
    assert_has(text_of("font/font.txt"), "line_height: 10\n");
    assert_has(text_of("font/font.txt"), "line_height_basis: glyphs\n");
}

TEST(the_table_ends_in_a_code_that_spreadsheets_can_read)
{
    draw_page("CP1252");
    give_font();
    assert_has(text_of("font/metrics.tsv"), "\tadvance\tname\tdecimal\n");
    assert_has(text_of("font/metrics.tsv"), "\tLATIN SMALL LETTER A WITH ACUTE\t225\n");
}

TEST(a_glyph_that_many_codes_of_a_unicode_font_share_is_a_filler)
{
    const size_t table_at = 28;
    draw_page("ASCII");
    struct blob *font = write_westwood_unicode_font(drawn_face());
    uint16_t sign = load_u16le(font->bytes + table_at + 2 * (size_t)'#');
    for (size_t code = 0x4E00; code < 0x4F00; code++)
        patch(font, table_at + 2 * code, 2, sign);
    given("font", font);
    ck_assert_str_eq(letter(0x4E01), "filler 4E01");
    ck_assert_str_eq(letter('#'), "shown 23");
}
