/* Translators' files. */
#include "base/unicode.h"
#include "generators/texts.h"
#include "support/test.h"
#include "translations/translations.h"

struct text_case {
    const char *name;
    const char *bytes;
    size_t size;
    const char *outcome; /* the characters in order, or words of the error */
    const char *encoding;
    const char *column;
};

#define FILE_OF(file_name, literal)                                                                \
    .name = (file_name), .bytes = (literal), .size = sizeof(literal) - 1
#define PO_HEADER(charset)                                                                         \
    "msgid \"\"\nmsgstr \"Content-Type: text/plain; charset=" charset "\\n\"\n"

struct outcome {
    const char *characters;
    const char *errors;
    const char *notices;
    const char *language;
    size_t first_line; /* of the first character */
};

static struct outcome read_path(const char *path, const char *encoding, const char *column)
{
    struct translations texts = {encoding, &column, column != NULL};
    struct buffer found = {0};
    translations_read(&texts, source_path(path));
    bool ok = translations_finish(&texts);
    for (const struct character_use *use = NULL;
         (use = character_set_next(&texts.characters, use));)
        unicode_append(&found, use->character);
    const struct character_use *first = character_set_next(&texts.characters, NULL);
    struct outcome outcome = {format("%s", buffer_string(&found)), lines_of(&texts.errors),
                              lines_of(&texts.notices), translations_language(&texts, NULL).tag,
                              first ? first->line : 0};
    ck_assert(ok == !*outcome.errors);
    buffer_free(&found);
    translations_free(&texts);
    return outcome;
}

static struct outcome gather(const struct text_case *file)
{
    given(file->name, blob_of(file->bytes, file->size));
    return read_path(file->name, file->encoding, file->column);
}

static const struct text_case texts[] = {
    {FILE_OF("a.json", "{\"key\": [\"\\u017c\\n\\\"\", 12, {\"k\" : \"\\ud83d\\ude00\"}]}"),
     "\"ż😀"},
    {FILE_OF("a.JSON", "// \"note\"\n{\"k\": \"a\", /* 'x' */ \"k\": \"b\",}\n{\"l\": \"c\"}"),
     "abc"},
    {FILE_OF("json.txt", "[\"\\u017c\"]"), "ż"},
    {FILE_OF("a.dat", "[a]\n\"b\""), "\"[]ab"},
    {FILE_OF("a.ini", "[x]\nx=a;b ; x\nx = \"c\""), ";abc"},
    {FILE_OF("a.yml", "x: |\n  a#\nx2: 'b''c'\nx3: [\"\\x41\\_\", ~]"), "#'Aabc\u00A0"},
    {FILE_OF("a.yml", "l_polish:\n x:0 \"a #b\" # x\n"), " #ab"},
    {FILE_OF("a.msyt", "x:\n- control: {kind: x, options: [a]}\n- text: b"), "ab"},
    {FILE_OF("a.strings", "\"a\";\nx = \"\\UD83D\\UDE00\\101\";"), "Aa😀"},
    {FILE_OF("a.srt", "1\n0:0 --> 0:1\n<i>a</i><x\n\n2\n0:2 --> 0:3\n7\n"), "7<ax"},
    {FILE_OF("a.ass", "[Events]\nFormat: Start, Text\nDialogue: 0,a,\\h\\{"), ",a{\u00A0"},
    {FILE_OF("a.csv", "x,ja,PL\nx,あ,ż\n"), "ż", .column = "pl"},
    {FILE_OF("a.csv", "Title\n\nx;Język\nx;ż\n"), "ż", .column = "JĘZYK"},
    {FILE_OF("a.csv", "x,a,x\nx,b,x\n"), "ab", .column = "2"},
    {FILE_OF("a.json", "{\"ja\": \"あ\", \"pl\": {\"x\": [\"ż\"]}, \"y\": {\"pl\": \"a\"}}"), "aż",
     .column = "pl"},
    {FILE_OF("a.yml", "ja: あ\npl:\n  x: [ż]\ny: x"), "ż", .column = "pl"},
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
    {FILE_OF("a.po",
             "domain \"d\"\nmsgid \"a\"\nmsgid_plural \"b\"\nmsgstr[0] \"\"\nmsgstr[1] \"c\""),
     "abc"},
    {FILE_OF("a.xlf",
             "<xliff><trans-unit><source>a</source><alt-trans><target>x</target></alt-trans>"
             "</trans-unit><ignorable><source>b</source></ignorable></xliff>"),
     "ab"},
    {FILE_OF("ts.xml",
             "<TS><message><source>x</source><translation type='vanished'>y</translation></message>"
             "<message><source>z</source><translation>a</translation></message></TS>"),
     "a"},
    {FILE_OF("a.resx", "<root><data><value>a</value><comment>x</comment></data></root>"), "a"},
    {FILE_OF("a.strings",
             "<?xml version='1.0'?><plist><dict><key>x</key><string>a</string></dict></plist>"),
     "a"},
    {FILE_OF("a.yml", "l_polish:\n x: \"a \"b\" #c\" # \"x\"\n # \"y\"\n"), " \"#abc"},
    {FILE_OF("a.yml", "x: \"\\ud83d\\ude00\""), "😀"},
    {FILE_OF("a.yml", "x: '\\ud83d\\ude00'"), "038\\deu"},
    {FILE_OF("a.csv", "Key\na\n"), "Kaey"},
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
    struct outcome outcome = gather(&texts[each]);
    ck_assert_str_eq(outcome.errors, "");
    ck_assert_str_eq(outcome.characters, texts[each].outcome);
}

TEST_EACH(each_kind_shows_its_messages_and_nothing_else, text_names)
{
    const char *name = text_names[each];
    given(name, write_text(name, 3));
    struct outcome outcome = read_path(name, strstr(name, ".eng") ? "CP852" : NULL, NULL);
    ck_assert_str_eq(outcome.errors, "");
    ck_assert_str_eq(outcome.characters, SHOWN_CHARACTERS);
}

/* A typed file may well end after any line, so only the others must notice. */
TEST_EACH(a_cut_file_is_named_or_gives_no_more, text_names)
{
    const char *name = text_names[each];
    const struct blob *whole = write_text(name, 2);
    bool must_notice = memchr(whole->bytes, 0, whole->size);
    for (size_t size = whole->size - 2; size > 16; size--) {
        given(name, blob_of(whole->bytes, size));
        struct outcome outcome = read_path(name, "CP852", NULL);
        /* A Westwood table's last offset may be its end. */
        bool looks_whole = strstr(name, ".eng") && size == load_u16le(whole->bytes + 2);
        if (*outcome.errors || (must_notice && !looks_whole))
            assert_has(outcome.errors, name);
    }
}

TEST(a_folder_stands_for_its_texts_and_counts_the_rest)
{
    for (const struct file *file = write_texts(2); file->data; file++)
        given(format("all/deep/%s", file->name), file->data);
    given("all/.hidden.txt", BLOB("Ω"));
    given("all/notes.md", BLOB("Ω"));
    given("all/picture.png", noise(99, 0));
    struct outcome outcome = read_path("all", "CP852", NULL);
    ck_assert_str_eq(outcome.errors, "");
    ck_assert_str_eq(outcome.characters, SHOWN_CHARACTERS);
    assert_has(outcome.notices, "skipped 2 files");
    ck_assert_str_eq(read_path("all/deep/a.szs/in/a.msbt", NULL, NULL).characters,
                     SHOWN_CHARACTERS);
    given("none/notes.md", BLOB("a"));
    assert_has(read_path("none", NULL, NULL).errors, "holds no file");
}

TEST(a_spreadsheets_columns_are_found_past_gaps_and_repeats)
{
    given("a.xlsx", write_xlsx(BLOB("<row r='2'><c r='C2' t='s'><v>0</v></c></row>"
                                    "<row><c r='A3' t='str'><v>x</v></c>"
                                    "<c r='C3' t='inlineStr'><is><t>ż_x005F_</t></is></c></row>"),
                               BLOB("<si><t>pl</t></si>")));
    ck_assert_str_eq(read_path("a.xlsx", NULL, "pl").characters, "_ż");
    given("a.ods", write_ods(BLOB("<table-row><table-cell number-columns-repeated='2'/>"
                                  "<table-cell><p>pl</p></table-cell></table-row>"
                                  "<table-row number-rows-repeated='1000000'><covered-table-cell/>"
                                  "<table-cell number-columns-repeated='2'><p>ż</p></table-cell>"
                                  "<table-cell><p>x</p></table-cell></table-row>")));
    ck_assert_str_eq(read_path("a.ods", NULL, "pl").characters, "ż");
}

TEST(a_spreadsheet_past_the_limit_is_refused_before_it_is_unpacked)
{
    const size_t size_field = 24;
    struct blob *book = write_ods(noise(300000, 0));
    const uint8_t *record = memmem(book->bytes, book->size, "PK\1\2", 4);
    patch(book, (size_t)(record - book->bytes) + size_field, 4, 257 << 20);
    given("a.ods", book);
    assert_has(read_path("a.ods", NULL, NULL).errors, "larger than the limit of 256 MiB");
}

static const struct text_case on_third_line[] = {
    {FILE_OF("a.json", "{\"a\": \"\\n\\n\",\n\"b\":\n\"\\nż\"}")},
    {FILE_OF("a.xml", "<r>&#10;\n<s>\nż</s></r>")},
    {FILE_OF("a.po", "msgid \"x\"\nmsgstr \"\\n\"\n\"ż\"")},
    {FILE_OF("a.properties", "a=\\n\nb=\\\n ż")},
    {FILE_OF("a.csv", "\"\n\",\"\nż\"")},
    {FILE_OF("a.yml", "a: \"\\n\"\nb: |\n ż")},
    {FILE_OF("a.strings", "/*\n*/a=\n\"ż\";")},
};

TEST_EACH(lines_are_those_of_the_file, on_third_line)
{
    struct outcome outcome = gather(&on_third_line[each]);
    ck_assert_str_eq(outcome.characters, "ż");
    ck_assert_uint_eq(outcome.first_line, 3);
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
    {FILE_OF("a.yml", "a: b\nc: \"d"), "line 2 is not valid YAML"},
    {FILE_OF("a.strings", "a=b;\n\"c\" = \"d\""), "line 2 is not"},
    {FILE_OF("a.strings", "a=\"\\325\";"), "NeXTSTEP"},
    {FILE_OF("a.srt", "words"), "no time code"},
    {FILE_OF("a.ass", "Dialogue: 0,a"), "too few fields"},
    {FILE_OF("a.msbt", "words"), "named like MSBT"},
    {FILE_OF("a.eng", "\2\0a\x85"
                      "b\x90\xA3\0"),
     "compressed"},
    {FILE_OF("a.png", "\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\0\0\1"), "it is a binary file"},
    {FILE_OF("a.txt", "Za\xBF\xF3\xB3\xE6 g\xEA\x9Cl\xB9"), "fit its bytes: CP1250 (Zażółć)"},
    {FILE_OF("a.txt", "\x8F\xE0\xA8\xA2\xA5\xE2, \xAC\xA8\xE0"), "CP866 (Привет,)"},
    {FILE_OF("a.csv", "id,ja\nx,y"), "there are 'id' 'ja'", .column = "pl"},
    {FILE_OF("a.csv", "x,y"), "no text has a column or key '3'", .column = "3"},
};

TEST_EACH(a_broken_text_is_refused_with_its_cause, broken)
{
    assert_has(gather(&broken[each]).errors, broken[each].outcome);
}

TEST(nesting_has_a_limit_that_is_named)
{
    static const char *const openers[][2] = {{"a.json", "["}, {"a.yml", "["}, {"a.xml", "<a>"}};
    for (size_t i = 0; i < COUNT_OF(openers); i++) {
        struct blob *deep = blob_new(LITTLE);
        for (int level = 0; level < 100000; level++)
            put_text(deep, openers[i][1]);
        given(openers[i][0], deep);
        assert_has(read_path(openers[i][0], NULL, NULL).errors, "limit of 512 levels");
    }
}

static const struct text_case noted[] = {
    {FILE_OF("a.txt", "Za\xBF\xF3\xB3\xE6 g\xEA\x9Cl\xB9"), "better: CP1250", "CP1252"},
    {FILE_OF("a.csv", "id,ja,pl\n1,こんにちは,Cześć"), "'ja' is Japanese, 'pl' is Latin"},
    {FILE_OF("a.txt", "سلام"), "backwards and unjoined"},
    {FILE_OF("a.txt", "שלום"), "backwards unless"},
    {FILE_OF("a.txt", "สวัสดี"), "combining marks, such as U+0E31"},
    {FILE_OF("a.ini", "a=b ; ż"), "taken for a comment"},
};

TEST_EACH(what_may_go_wrong_is_said_once, noted)
{
    struct outcome outcome = gather(&noted[each]);
    assert_has(outcome.notices, noted[each].outcome);
    ck_assert_str_eq(strchr(outcome.notices, '\n'), "\n");
}

static const struct text_case languages[] = {
    {FILE_OF("a.txt", "这是我们的游戏，欢迎来到这个世界。\nはい"), "zh-Hans"},
    {FILE_OF("a.txt", "這是遊戲，歡迎來到世界。"), "zh-Hant"},
    {FILE_OF("a.txt", "世界へようこそ"), "ja"},
    {FILE_OF("a.txt", "世界에 오세요"), "ko"},
    {FILE_OF("a.po", "msgid \"x\"\nmsgstr \"直\"\nmsgid \"こんにちは\"\nmsgstr \"\""), "zh-Hans"},
    {FILE_OF("a.po", "msgid \"\"\nmsgstr \"Language: zh_TW\\n\"\nmsgid \"x\"\nmsgstr \"直\""),
     "zh-Hant"},
    {FILE_OF("a.xlf", "<xliff><file target-language='ja'><target>直</target></file></xliff>"),
     "ja"},
};

TEST_EACH(the_translated_text_decides_the_language, languages)
{
    ck_assert_str_eq(gather(&languages[each]).language, languages[each].outcome);
}
