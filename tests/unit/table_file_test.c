/* Table files and code pages. */
#include "support/test.h"
#include "text/table_file.h"

static const struct charmap *table_of(const char *text, struct error *error)
{
    given("a.tbl", blob_of(text, strlen(text)));
    return charmap_open(source_path("a.tbl"), NULL, error);
}

TEST(a_table_maps_both_ways_and_keeps_the_rest_of_ascii)
{
    const struct charmap *table = table_of("; mine\n90=Ç\n80 = Ç\n81=A\n42=Ж\n82= \n83==\n"
                                           "84=th\n/FF=<end>\n*FE\n8140=亜\n43=<red>\n",
                                           &(struct error){0});
    ck_assert_ptr_nonnull(table);
    static const struct mapping both_ways[] = {{0x90, u'Ç'}, {0x81, 'A'}, {0x42, u'Ж'},
                                               {0x82, ' '},  {0x83, '='}, {0x8140, u'亜'},
                                               {0x44, 'D'}};
    for (size_t i = 0; i < COUNT_OF(both_ways); i++) {
        ck_assert_uint_eq(charmap_character(table, both_ways[i].code), both_ways[i].character);
        ck_assert_uint_eq(charmap_code(table, both_ways[i].character), both_ways[i].code);
    }
    ck_assert_uint_eq(charmap_character(table, 0x80), u'Ç');
    ck_assert_uint_eq(charmap_code(table, 'B'), NO_CODE);
    static const uint32_t unused[] = {0x41, 0x43, 0x84, 0x85, 0xFF};
    for (size_t i = 0; i < COUNT_OF(unused); i++)
        ck_assert_uint_eq(charmap_character(table, unused[i]), NO_CHARACTER);
}

TEST(a_table_that_is_unclear_is_refused)
{
    static const char *const tables[][2] = {{"80=a\n80=b", "line 2 gives"},
                                            {"Ç=80", "line 1 is not"},
                                            {"80=\xC7", "not UTF-8"},
                                            {"", "no line"}};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        struct error error = {0};
        ck_assert_ptr_null(table_of(tables[i][0], &error));
        assert_has(error.cause, tables[i][1]);
    }
}

TEST(a_page_writes_a_character_with_the_code_that_windows_uses)
{
    const struct charmap *page = charmap_named("CP932", &(struct error){0});
    ck_assert_uint_eq(charmap_character(page, 0xEEE0), u'髙');
    ck_assert_uint_eq(charmap_code(page, u'髙'), 0xFBFC);
    ck_assert_uint_eq(charmap_code(page, u'ż'), NO_CODE);
}
