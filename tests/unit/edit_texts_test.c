/* How a font takes the text files in EDITS. */
#include <fcntl.h>
#include <unistd.h>

#include "generators/fonts.h"
#include "support/building.h"
#include "tree/origin.h"

/* It has the codes 20, 21, 41, 42, 56, 61, E9 and F6, and `A` has the advance 8. */
static void given_font(void)
{
    given("game/font", write_ea_font(face_sample(), 356));
}

#define TEXT(literal)                                                                              \
    {                                                                                              \
        literal, sizeof(literal) - 1                                                               \
    }

static const struct {
    const char *name;
    struct raw_name text;
} spellings[] = {
    {"metrics/0041.txt", TEXT("advance: 11")},
    {"metrics/0041.txt", TEXT("\xEF\xBB\xBF# wider\r\nAdvance = +11 \r\n\r\nleft:\r\n")},
    {"metrics/0041.txt", TEXT("\xFF\xFE"
                              "a\0d\0v\0a\0n\0c\0e\0:\0"
                              "1\0"
                              "1\0\r\0")},
    {"metrics.tsv", TEXT("code\tadvance\r0041\t11\r")},
    {"metrics.tsv", TEXT("\"advance\";\"code\";;\n\"11,0\";41;;\n;;;\n")},
    {"metrics.tsv", TEXT("My font\n\ncode,#note,advance\n0x41,\"a, \"\"b\"\"\nc\",11.00\n")},
    {"metrics.tsv", TEXT("code\tadvance\tdecimal\n4.1E+01\t1.10E+01\t65\n0\t\t233\n")},
    {"metrics.tsv", TEXT("0041\t11\ncode\tadvance\n")},
};

TEST_EACH(metrics_come_as_people_save_them, spellings)
{
    given_font();
    given(format("edits/font/%s", spellings[each].name),
          blob_of(spellings[each].text.text, spellings[each].text.size));
    struct outcome outcome = assert_builds();
    assert_has(outcome.report, "font: 1 changed, 0 added;");
    ck_assert_str_eq(outcome.warnings, "");
    assert_has(text_of("out/font/metrics/0041.txt"), "advance: 11\n");
    ck_assert_str_eq(ink_of("out/font", 'A'), ink_of("game/font", 'A'));
}

static const struct {
    const char *name;
    const char *text;
    const char *error;
} faults[] = {
    {"metrics/0041.txt", "left: 0\nadvance: 7.5", "0041.txt, line 2: advance is '7.5'"},
    {"metrics/0041.txt", "advance: 1.000", "advance is '1.000'"},
    {"metrics/0041.txt", "top: 99999999999999999999", "top is '9999"},
    {"metrics/0041.txt", "left: -40000", "left is beyond the limit of 32767"},
    {"metrics/0041.txt", "advance: 300", "metrics/0041.txt: "},
    {"metrics/0041.txt", "advance: 1\nadvance: 2", "advance is given twice"},
    {"metrics/0041.txt", "advanse: 1", "'advanse' is no key"},
    {"metrics/0041.txt", "advance 1", "write a key, a colon and a value"},
    {"metrics/0041.txt", "width: 20", "width cannot be set"},
    {"metrics/0041.txt", "x: 77", "`x` cannot be set"},
    {"metrics/0041.txt", "unicode: U+D800", "write one character"},
    {"metrics/0043.txt", "advance: 4", "the font has no glyph 0043"},
    {"metrics/0041~2.txt", "advance: 4", "this names no glyph"},
    {"metrics.tsv", "decimal\tleft\n1.23E+04\t1", "decimal is '1.23E+04'"},
    {"metrics.tsv", "", "it has no header"},
    {"metrics.tsv", "code\tadvanse\n0041\t3", "it has no column left"},
    {"metrics.tsv", "code\tleft\tleft\n", "two columns left"},
    {"metrics.tsv", "code\tleft\n0041\t3\t4", "line 2: it has more cells"},
    {"metrics.tsv", "code\tleft\n0041\t3\n0041\t4", "line 3: metrics.tsv gives glyph 0041 another"},
    {"metrics.tsv", "code\tleft\nA\t3", "'A' is not a code"},
    {"kerning.tsv", "first\tsecond\n", "it needs the columns"},
    {"kerning.tsv", "first\tsecond\tadjust\n0041\t0043\t1", "line 2: the font has no glyph 0043"},
    {"kerning.tsv", "first\tsecond\tadjust\n0041\t0041\t1\n0041\t0041\t2", "another adjust"},
    {"kerning.tsv", "first\tsecond\tadjust\n0041\t0041\t999", "kerning.tsv: "},
    {"font.txt", "baseline: 1", "line 1: 'baseline' cannot be set"},
    {"font.txt", "line_height: 0", "line_height must be from 1"},
    {"font.txt", "encoding: CP9999", "encoding 'CP9999' cannot be used"},
    {"font.txt", "encoding: ../../game/font", "must lie beside font.txt"},
    {"polish.tbl", "80=x", "nothing uses this table"},
    {"metric.tsv", "", "a font's folder takes"},
    {"glyphs", "", "a folder belongs at this path"},
};

TEST_EACH(a_fault_is_named_with_its_file, faults)
{
    given_font();
    given_text(format("edits/font/%s", faults[each].name), faults[each].text);
    assert_refused(faults[each].error);
    assert_refused(format("edits/font/%s", faults[each].name));
}

TEST(two_files_may_not_give_two_new_values)
{
    given_font();
    given("edits/font/metrics.tsv", bytes_of("game/font/metrics.tsv"));
    given_text("edits/font/metrics/0041.txt", "advance: 11");
    assert_builds();
    given_text("edits/font/metrics.tsv", "code\tadvance\tleft\n0041\t11\t2");
    assert_builds();
    assert_has(text_of("out/font/metrics/0041.txt"), "left: 2\ntop: 2\nadvance: 11\n");
    given_text("edits/font/metrics.tsv", "code\tadvance\n0041\t12");
    assert_refused("metrics.tsv, line 2: metrics/0041.txt gives glyph 0041 another new advance");
}

TEST(kerning_is_replaced)
{
    given_font();
    given_text("edits/font/kerning.tsv", "second,first,adjust\n41,56,-1\n56,41,-2\n42,41,1\n");
    assert_no_edit();
    given("edits/font/glyphs/0043.png", drawn_png("#."));
    given_text("edits/font/kerning.tsv", "first\tsecond\tadjust\n0043\t0041\t\xE2\x88\x92"
                                         "3\n");
    assert_has(assert_builds().report, "new kerning");
    ck_assert_str_eq(text_of("out/font/kerning.tsv"),
                     "first\tsecond\tadjust\tpair\n0043\t0041\t-3\t'CA'\n");
    given_text("edits/font/kerning.tsv", "first\tsecond\tadjust\n");
    assert_builds();
    assert_has(text_of("out/font/font.txt"), "kerning_pairs: 0\n");
}

TEST(a_code_that_a_spreadsheet_has_spoilt_is_recovered_or_refused)
{
    given_font();
    given_text("edits/font/kerning.tsv", "first\tsecond\tadjust\n0.00E+00\t41\t2\n");
    assert_builds();
    assert_has(text_of("out/font/kerning.tsv"), "00E9\t0041\t2");
    given("edits/font/glyphs/00E1.png", drawn_png("#."));
    assert_refused("may be what a spreadsheet made of 00E1 or of 00E9");
    given_text("edits/font/kerning.tsv", "first\tsecond\tadjust\tpair\n0\t41\t2\táA'\n");
    assert_builds();
    assert_has(text_of("out/font/kerning.tsv"), "00E1\t0041\t2");
}

TEST(the_line_height_is_set_among_the_other_lines)
{
    given_font();
    struct blob *text = bytes_of("game/font/font.txt");
    given("edits/font/font.txt", text);
    assert_no_edit();
    strstr((char *)text->bytes, "line_height: 8")[strlen("line_height: ")] = '9';
    given("edits/font/font.txt", text);
    assert_has(assert_builds().report, "new line height");
    assert_has(text_of("out/font/font.txt"), "line_height: 9\n");
}

TEST(a_font_that_names_its_encoding_keeps_it)
{
    given("game/font",
          write_nintendo_font(face_sample(), (struct nintendo_style){"CFNT", CTR, 8, 1, 64}));
    given_text("edits/font/font.txt", "encoding: CP1250");
    assert_refused("the font names its own encoding");
}

/* What the codes stand for in the font as edited. */
static const char *characters_at(const char *codes)
{
    struct open_document font;
    struct buffer path = {0};
    struct edited_font edited;
    struct document document = {0};
    ck_assert(entry_open_document(entry_at("game/font"), &font, &(struct error){0}));
    struct font_job job = origin_font_job(&font, &path);
    job.folder = open(source_path("edits/font"), O_PATH | O_CLOEXEC);
    job.folder_path = "edits/font";
    ck_assert_msg(font_apply_edits(&job, &edited), "%s", edited.log.first.cause);
    edited_font_parse(&edited, &job, &document);
    const char *text = "";
    for (; *codes; codes++)
        text = format("%s%X ", text, font_character_at(&document.font, (uint8_t)*codes));
    document_destroy(&document);
    edited_font_free(&edited);
    close(job.folder);
    buffer_free(&path);
    entry_close_document(&font);
    return text;
}

TEST(encoding_and_unicode_say_what_codes_stand_for)
{
    given_font();
    given("edits/font/metrics.tsv", bytes_of("game/font/metrics.tsv"));
    given_text("edits/font/font.txt", "encoding: CP1251 (assumed)");
    given_text("edits/font/metrics/00F6.txt", "unicode: ą");
    ck_assert_str_eq(characters_at("A\xE9\xF6"), "41 439 105 ");
    assert_has(assert_no_edit().warnings, "its file stays as it is");
    given_text("edits/font/font.txt", "encoding: mine.tbl");
    given_text("edits/font/mine.tbl", "E9=Ж\n");
    ck_assert_str_eq(characters_at("A\xE9\xF6"), "41 416 105 ");
}

TEST(after_a_move_the_old_letters_stand_for_nothing)
{
    given_font();
    given_text("edits/font/font.txt", "encoding: CP1251\nmoved_from: CP1252\n");
    given("edits/font/glyphs/00E9.png", drawn_png("#."));
    ck_assert_str_eq(characters_at("A\xE9\xF6"), "41 439 FFFFFFFF ");
}

TEST(a_copied_metrics_file_does_not_pass_on_its_character)
{
    given_font();
    given("edits/font/glyphs/00E1.png", bytes_of("game/font/glyphs/0061.png"));
    given("edits/font/metrics/00E1.txt", bytes_of("game/font/metrics/0061.txt"));
    ck_assert_str_eq(characters_at("\xE1"), "E1 ");
    assert_has(assert_builds().warnings, "its code is 0061, but the file's name counts");
    ck_assert_str_eq(ink_of("out/font", 0xE1), ink_of("game/font", 'a'));
}

TEST(the_stamp_follows_the_files_that_are_read)
{
    given_text("edits/font/metrics/0041.txt", "left: 1");
    int folder = open(source_path("edits/font"), O_PATH | O_CLOEXEC);
    uint64_t stamp = font_edits_stamp(folder);
    given_text("edits/font/metrics/.0041.txt.swp", "");
    given_text("edits/font/preview/drafts.png", "");
    ck_assert_uint_eq(font_edits_stamp(folder), stamp);
    given_text("edits/font/metrics/0041.txt", "left: 10");
    ck_assert_uint_ne(font_edits_stamp(folder), stamp);
    close(folder);
}
