/* Translators' files, and table files. */
#include "support/test.h"
#include "text/game_text.h"
#include "text/table_file.h"

struct text_case {
    const char *name;
    const char *bytes;
    size_t size;
    const char *outcome; /* the characters in order, or words of the error */
    const char *encoding;
};

#define FILE_OF(file_name, literal)                                                                \
    .name = (file_name), .bytes = (literal), .size = sizeof(literal) - 1
#define PO_HEADER(charset)                                                                         \
    "msgid \"\"\nmsgstr \"Content-Type: text/plain; charset=" charset "\\n\"\n"

static bool gather(const struct text_case *file, struct character_set *set, struct error *error)
{
    given(file->name, blob_of(file->bytes, file->size));
    return game_text_gather(set, source_path(file->name), file->encoding, error);
}

static const struct text_case texts[] = {
    {FILE_OF("a.json", "{\"key\": [\"\\u017c\\n\\\"\", 12, {\"k\" : \"\\ud83d\\ude00\"}]}"),
     "\"ż😀"},
    {FILE_OF("a.JSON", "// \"note\"\n{\"k\": \"a\", /* 'x' */ \"k\": \"b\",}\n{\"l\": \"c\"}"),
     "abc"},
    {FILE_OF("json.txt", "[\"\\u017c\"]"), "ż"},
    {FILE_OF("a.ini", "[a]\n\"b\""), "\"[]ab"},
    {FILE_OF("a.xml", "<r>\n <!-- x --><s id='k_1' text='t'>&#380;&lt;<![CDATA[&]]></s>\n</r>"),
     "&<tż"},
    {FILE_OF("a.xml", "<r><unit name='ż' icon='x.png'/>e&#x301;</r>"), "éż"},
    {FILE_OF("xml.dat", "<?xml version='1.0' encoding='windows-1250'?><r>\xBF</r>"), "ż"},
    {FILE_OF("a.xml", "<?xml version='1.0' encoding='utf-16'?><r>ż</r>"), "ż"},
    {FILE_OF("a.xml", "<resources><string name='k'>\\u017c\\'</string></resources>"), "'ż"},
    {FILE_OF("a.xlf", "<xliff><trans-unit><source>x</source><target>ż</target><note>y</note>"
                      "</trans-unit><trans-unit><source>a</source><target/></trans-unit></xliff>"),
     "aż"},
    {FILE_OF("a.po",
             "# x\n" PO_HEADER("UTF-8") "\nmsgctxt \"y\"\nmsgid \"z\"\nmsgstr \"\"\n\"ż\\n\\\"\"\n"
                                        "#~ msgid \"v\"\n#~ msgstr \"w\"\n"),
     "\"ż"},
    {FILE_OF("a.po", "msgid \"x\"\nmsgid_plural \"y\"\nmsgstr[0] \"a\"\nmsgstr[1] \"\\305\\274\""),
     "aż"},
    {FILE_OF("a.po", "msgid \"a\"\nmsgstr \"\"\n#, fuzzy\nmsgid \"b\"\nmsgstr \"c\"\nmsgid "
                     "\"x\"\nmsgstr \"d\""),
     "abcd"},
    {FILE_OF("po.txt", PO_HEADER("ISO-8859-2") "msgid \"x\"\nmsgstr \"\xB1\""), "ą"},
    {FILE_OF("a.po", PO_HEADER("ISO-8859-2") "msgid \"x\"\nmsgstr \"\xB9\""), "ą", "CP1250"},
    {FILE_OF("a.po", PO_HEADER("UTF-8") "msgid \"x\"\nmsgstr \"ą\""), "ą", "CP1250"},
    {FILE_OF("a.properties", "# x\n! y\\\nk\\=1 = \\u017c\\\n   a\\n\nl:\\uD83D\\uDE00\nm"), "aż😀"},
    {FILE_OF("a.properties", "k=\xE9"), "é"},
    {FILE_OF("a.csv", "a;\"b\"\"\nc\"\r\nd,;e"), "\",abcde"},
    {FILE_OF("a.csv", "Key,pl\nK_1,\"ż;\"\nK_2,a\n"), ";aż"},
    {FILE_OF("a.csv", "sep=|\na|b,"), ",ab"},
    {FILE_OF("a.txt", "\x1F\x04\x40\x04\x14\x20\x38\x04"), "Пир—"},
    {FILE_OF("a.txt", "\x04\x1F\x04\x40"), "Пр"},
    {FILE_OF("a.txt", "\x1F\x04\0\0a\0\0\0"), "aП"},
    {FILE_OF("a.txt", "a\nb\0c\n"), "abc"},
    {FILE_OF("a.txt", "\x02go\x01"), "go"},
    {FILE_OF("a.txt", "\x87\x40\\~"), "\\~①", "Shift-JIS"},
    {FILE_OF("a.txt", "\x93"), "“", "latin1"},
};

TEST_EACH(only_what_the_game_shows_is_gathered, texts)
{
    struct character_set set = {0};
    struct error error = {0};
    struct buffer found = {0};
    ck_assert_msg(gather(&texts[each], &set, &error), "%s", error.cause);
    for (const struct character_use *use = NULL; (use = character_set_next(&set, use));)
        unicode_append(&found, use->character);
    ck_assert_str_eq(buffer_string(&found), texts[each].outcome);
    buffer_free(&found);
    character_set_free(&set);
}

static const struct text_case on_third_line[] = {
    {FILE_OF("a.json", "{\"a\": \"\\n\\n\",\n\"b\":\n\"\\nż\"}")},
    {FILE_OF("a.xml", "<r>&#10;\n<s>\nż</s></r>")},
    {FILE_OF("a.po", "msgid \"x\"\nmsgstr \"\\n\"\n\"ż\"")},
    {FILE_OF("a.properties", "a=\\n\nb=\\\n ż")},
    {FILE_OF("a.csv", "\"\n\",\"\nż\"")},
};

TEST_EACH(lines_are_those_of_the_file, on_third_line)
{
    struct character_set set = {0};
    ck_assert(gather(&on_third_line[each], &set, &(struct error){0}));
    ck_assert_uint_eq(set.count, 1);
    ck_assert_uint_eq(character_set_next(&set, NULL)->line, 3);
    character_set_free(&set);
}

static const struct text_case broken[] = {
    {FILE_OF("a.json", "{\n\"a\": \"b\" \"c\"}"), "line 2 is not valid JSON"},
    {FILE_OF("a.json", "[\"a"), "line 1 is not valid JSON"},
    {FILE_OF("a.xml", "<r>\n&nbsp;</r>"), "line 2 is not valid XML"},
    {FILE_OF("a.xml", "<!DOCTYPE r SYSTEM 'r.dtd'><r>&zdot;</r>"), "from another file"},
    {FILE_OF("a.xml", "<!DOCTYPE r [<!ENTITY e SYSTEM 'e.xml'>]><r>&e;</r>"), "from another file"},
    {FILE_OF("a.xml", "<?xml version='1.0' encoding='klingon'?><r/>"), "klingon"},
    {FILE_OF("a.po", "msgid \"a\"\nmsgstr \"b"), "line 2 is not part"},
    {FILE_OF("a.po", "msgid \"a\"\nmsgstr \"\\xFF\""), "escapes in line 2"},
    {FILE_OF("a.properties", "\nk=\\u01"), "line 2 has a malformed"},
    {FILE_OF("a.csv", "a\n\"b"), "line 2 never ends"},
};

TEST_EACH(a_broken_text_is_refused_with_its_line, broken)
{
    struct character_set set = {0};
    struct error error = {0};
    ck_assert(!gather(&broken[each], &set, &error));
    assert_has(error.cause, broken[each].outcome);
    character_set_free(&set);
}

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
