/* BMFont: its forms and pages, what its generators get wrong, and what a build keeps. */
#include "generators/bmfont.h"

#include "base/stats.h"
#include "generators/game.h"
#include "generators/packed_images.h"
#include "loader_rules/rules.h"
#include "support/building.h"

static const struct file *given_font(const char *folder, struct bmfont_style style)
{
    const struct file *files = write_bmfont(face_sample(), style);
    for (const struct file *file = files; file->data; file++)
        given(format("%s/%s", folder, file->name), file->data);
    return files;
}

/* OUT has only the files that change. */
static void complete_out(const struct file *files)
{
    for (; files->data; files++)
        if (!stored_bytes(format("out/%s", files->name)))
            given(format("out/%s", files->name), files->data);
    reopen();
}

TEST_TIMES(every_form_and_page_is_read_and_listed_without_decoding, FORM_KINDS *PAGE_KINDS)
{
    struct bmfont_style style = {each % FORM_KINDS, each / FORM_KINDS, 1 + each % 3 % 2,
                                 each % 2 ? "pages/" : NULL};
    given("a.zip", write_zip(ZIP_DEFLATED, given_font("game", style)));
    assert_has(text_of("game/font.fnt/font.txt"), "kerning_pairs: 3\n");
    text_of("game/font.fnt/metrics.tsv");
    ck_assert_uint_eq(stats_get(COUNTER_PIXEL_DECODES), 0);
    assert_font_draws("game/font.fnt", face_sample());
    assert_font_draws("a.zip/font.fnt", face_sample());
}

TEST_TIMES(random_edits_read_back_in_every_written_form, AS_JSON *PAGE_KINDS)
{
    const struct file *files =
        given_font("game", (struct bmfont_style){each % AS_JSON, each / AS_JSON, 1 + each % 2,
                                                 each % 4 ? NULL : "pages/"});
    struct open_document original;
    struct open_document built;
    ck_assert(entry_open_document(entry_at("game/font.fnt"), &original, &(struct error){0}));
    struct made_edits edits = make_edits(
        &original, (struct edit_order){
                       .seed = (uint64_t)each, .changed = 3, .added = 2 * each, .is_wild = true});
    entry_close_document(&original);
    save_edits(&edits, source_path("edits/font.fnt"));
    assert_builds();
    complete_out(files);
    ck_assert(entry_open_document(entry_at("game/font.fnt"), &original, &(struct error){0}));
    ck_assert(entry_open_document(entry_at("out/font.fnt"), &built, &(struct error){0}));
    const char *fault = find_misbuilt(&original, &built, &edits);
    ck_assert_msg(!fault, "%s", fault);
    entry_close_document(&original);
    entry_close_document(&built);
}

static void given_by_hand(const char *descriptor)
{
    given_text("game/a.fnt", descriptor);
    given("game/A.PNG", drawn_png("##.#|#..#"));
}

#define COMMON "common lineHeight=4 base=3 scaleW=4 scaleH=2 pages=1\n"
#define GLYPH "x=0 y=0 width=2 height=2 xoffset=0 yoffset=1 xadvance=3 page=0"

static const struct {
    const char *descriptor;
    const char *in_font_text;
} quirks[] = {
    {"\xEF\xBB\xBFinfo face=font charset= unicode=\n" COMMON "char id=65 " GLYPH,
     "pages_basis: stem"},
    {"info face=\"a b\"\n" COMMON "page id=0 file=\"Y:\\x\\a.png\"\nchar id=65" GLYPH
     " letter=\"\"\"\nkernings count=-1\n",
     "name: a b"},
    {"# \xFF\ninfo charset=\"RUSSIAN\"\n" COMMON "# char id=66\nchar id=65 " GLYPH,
     "encoding: CP1251\n"},
    {"info charset=\"ANSI\"\n" COMMON "char id=65 " GLYPH "\nchar id=8364 " GLYPH
     "\nchar id=-1 " GLYPH,
     "Unicode (assumed)"},
    {"\n<font><!-- <char> --><info face='&lt;&#x41;'/><common lineHeight=\"4\"/><chars><char "
     "id=\"65\" letter=\">\" width=\"2\" height=\"2\" yoffset=\"0.66\" "
     "xadvance=\"3\"></char></chars></font>",
     "name: <A"},
    {"{\"chars\": [{\"id\": 65, \"char\": \"\\\"\", \"width\": 2, \"height\": 2, \"yoffset\": 1.2, "
     "\"xadvance\": 3}], \"common\": {}, \"pages\": [\"\\u0061.png\"]}",
     "fractions: rounded"},
};

TEST_EACH(what_generators_write_is_read, quirks)
{
    given_by_hand(quirks[each].descriptor);
    assert_has(text_of("game/a.fnt/font.txt"), quirks[each].in_font_text);
    ck_assert_str_eq(ink_of("game/a.fnt", 'A'), "0,1:##|#.");
    ck_assert(!strstr(names_in("game/a.fnt"), "error.txt"));
}

TEST(a_binary_font_that_needs_unicode_gets_both_flags)
{
    enum {
        FLAGS_AT = 11,
        CHARSET_AT = 12,
        UNKNOWN_CHARSET = 0x55
    };
    const struct file *files =
        write_bmfont(face_sample(), (struct bmfont_style){AS_BINARY, IN_PNG, 1});
    files->data->bytes[FLAGS_AT] = 0;
    files->data->bytes[CHARSET_AT] = UNKNOWN_CHARSET;
    for (; files->name; files++)
        given(format("game/%s", files->name), files->data);
    given("edits/font.fnt/glyphs/0105.png", drawn_png("#.|##"));
    assert_builds();
    ck_assert_uint_eq(stored_bytes("out/font.fnt")->bytes[FLAGS_AT], 0x42);
}

TEST(a_build_patches_the_descriptor_and_keeps_the_rest)
{
    given_by_hand("info face=x charset= unicode= odd=1\n" COMMON
                  "chars count=0\nchar id=65   x=0 y=0 width=2 height=2 xoffset=0.2 yoffset=1 "
                  "xadvance=3  page=0 letter=\"A\"");
    given("edits/a.fnt/glyphs/0105.png", drawn_png("#.|##"));
    given_text("edits/a.fnt/metrics/0105.txt", "left: 0\ntop: 1\nadvance: 3");
    given_text("edits/a.fnt/metrics/0041.txt", "advance: 10");
    given_text("edits/a.fnt/kerning.tsv", "first\tsecond\tadjust\n0041\t0105\t-1\n");
    assert_has(assert_builds().warnings, "its pages grew from 4 x 2 to 4 x 8");
    const struct blob *built = stored_bytes("out/a.fnt");
    ck_assert_str_eq(
        format("%.*s", (int)built->size, (const char *)built->bytes),
        "info face=x charset=\"\" unicode=1 odd=1\ncommon lineHeight=4 base=3 scaleW=4 scaleH=8 "
        "pages=1\nchars count=2\n"
        "char id=65   x=0 y=0 width=2 height=2 xoffset=0.2 yoffset=1 xadvance=10  "
        "page=0 letter=\"A\"\n"
        "char id=261 x=1 y=4 width=2 height=2 xoffset=0 yoffset=1 xadvance=3 "
        "page=0\nkernings count=1\nkerning first=65 second=261 amount=-1\n");
    ck_assert_str_eq(ink_of("out/a.fnt", 0x105), "0,1:#.|##");
}

TEST_TIMES(a_font_without_pairs_gets_its_list, AS_JSON)
{
    struct face *face = face_sample();
    face->pair_count = 0;
    const struct file *files = write_bmfont(face, (struct bmfont_style){each, IN_TGA, 1});
    given("game/font.fnt", files[0].data);
    given("game/font_0.tga", files[1].data);
    given_text("edits/font.fnt/kerning.tsv", "first\tsecond\tadjust\n0041\t0042\t-2\n");
    assert_builds();
    ck_assert_str_eq(names_in("out"), "font.fnt");
    assert_has(text_of("out/font.fnt/kerning.tsv"), "\t-2");
}

TEST(what_is_not_written_is_refused_by_name)
{
    given_font("game/json", (struct bmfont_style){AS_JSON, IN_PNG, 1});
    const struct blob *page =
        given_font("game/dxt", (struct bmfont_style){AS_TEXT, IN_DDS, 1})[1].data;
    memcpy(page->bytes + 80, "\4\0\0\0DXT5", 8);
    given("game/dxt/font_0.dds", page);
    given_by_hand("info face=x\ncommon lineHeight=4 packed=1\nchar id=65 chnl=8 " GLYPH);
    ck_assert_str_eq(ink_of("game/a.fnt", 'A'), "0,1:##|#.");
    given_text("edits/json/font.fnt/metrics/0041.txt", "advance: 9");
    given("edits/dxt/font.fnt/glyphs/0041.png", drawn_png("#.#"));
    given("edits/a.fnt/glyphs/0041.png", drawn_png("#.#"));
    const char *errors = run_build().errors;
    assert_has(errors, "in JSON form is not written");
    assert_has(errors, "font_0.dds is a BC3 DDS");
    assert_has(errors, "packed into channels");
}

TEST(a_page_is_found_above_the_font_but_never_outside_source)
{
    const struct file *files =
        given_font("game/fonts", (struct bmfont_style){AS_TEXT, IN_PNG, 1, "../Textures/"});
    assert_font_draws("game/fonts/font.fnt", face_sample());
    struct error error = {0};
    struct open_document font;
    static const char *const sources[] = {"game/fonts", "game/fonts/font.fnt"};
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        struct tree *tree = tree_open(source_path(sources[i]), &options, &error);
        struct entry entry;
        ck_assert(tree && entry_lookup_path(tree_root(tree), i ? "" : "font.fnt", &entry, &error));
        ck_assert(entry_open_document(entry, &font, &error));
        ck_assert_int_eq(font.document->error.kind, ERROR_INCOMPLETE);
        entry_close_document(&font);
        entry_release(entry);
        tree_close(tree);
    }
    given("a.zip", write_zip(ZIP_STORED, FILES({"fonts/font.fnt", files[0].data},
                                               {"textures/font_0.png", files[1].data},
                                               {"top.fnt", files[0].data})));
    assert_font_draws("a.zip/fonts/font.fnt", face_sample());
    assert_has(text_of("a.zip/top.fnt/error.txt"), "page 0 is not beside it");
}

TEST(faults_are_named_and_other_texts_are_left_alone)
{
    given_by_hand("info face=x\n" COMMON "char id=65 " GLYPH
                  "\nchar id=66 x=300 width=2 height=2 xadvance=1");
    assert_has(text_of("game/a.fnt/error.txt"), "glyph 0042 lies outside its page");
    ck_assert_str_eq(ink_of("game/a.fnt", 'A'), "0,1:##|#.");
    static const char *const others[] = {
        "info about the common lineHeight=4\n",
        "{\"style\": {\"common\": {\"lineHeight\": 4, \"base\": 1}}}",
        "<theme><common lineHeight=\"4\"/></theme>", "int xadvance;\ncommon lineHeight=4\n"};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        given_text(format("%zu.fnt", i), others[i]);
        ck_assert_str_eq(text_of(format("%zu.fnt", i)), others[i]);
    }
}

TEST(an_export_reads_back_as_the_font_it_came_from)
{
    given("a.ffn", write_ea_font(face_sample(), 414));
    given("export/font.fnt", bytes_of("a.ffn/export/font.fnt"));
    given("export/font_0.png", bytes_of("a.ffn/export/font_0.png"));
    assert_font_draws("export/font.fnt", face_sample());
    assert_has(text_of("export/font.fnt/font.txt"), "kerning_pairs: 3\n");
}

TEST(the_rules_fail_on_a_wrong_count)
{
    const struct blob *font =
        write_bmfont(face_sample(), (struct bmfont_style){AS_TEXT, IN_PNG, 1})->data;
    ck_assert_str_eq(rules_check(font->bytes, font->size).fault, "");
    ((char *)memmem(font->bytes, font->size, "count=8", 7))[6] = '7';
    assert_has(rules_check(font->bytes, font->size).fault, "count of glyphs");
}

TEST(a_shared_mount_takes_no_page_from_a_closed_folder)
{
    given_font("game", (struct bmfont_style){AS_TEXT, IN_PNG, 1, "closed/"});
    ck_assert(chmod(source_path("game/closed"), 0700) == 0);
    assert_font_draws("game/font.fnt", face_sample());
    options.is_shared = true;
    reopen();
    assert_has(text_of("game/font.fnt/error.txt"), "not beside it");
}

TEST(many_large_pages_are_over_a_limit)
{
    struct blob *page = drawn_png("#");
    page->order = BIG;
    patch(page, 16, 4, 8192);
    patch(page, 20, 4, 8192);
    given("p.png", page);
    struct blob *font = BLOB("info face=x\n" COMMON "char id=65 " GLYPH "\n");
    for (int i = 0; i < 5; i++)
        put_text(font, format("page id=%d file=p.png\n", i));
    given("a.fnt", font);
    assert_has(text_of("a.fnt/error.txt"), "its pages have an area above the limit");
}

TEST(whole_files_from_another_tool_replace_a_font_and_its_page)
{
    given_font("game", (struct bmfont_style){AS_TEXT, IN_PNG, 1});
    const struct face *other = face_patterned(40, 9);
    for (const struct file *file = write_bmfont(other, (struct bmfont_style){AS_XML, IN_PNG, 1});
         file->data; file++)
        given(format("edits/%s", file->name), file->data);
    assert_builds();
    assert_font_draws("out/font.fnt", other);
}
