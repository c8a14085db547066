/* Zips, and files that are recognised but not opened. tests/shell has zips made by Info-ZIP. */
#include <errno.h>
#include <libdeflate.h>

#include "base/hash.h"
#include "base/limits.h"
#include "base/stats.h"
#include "generators/packed_images.h"
#include "generators/packers.h"
#include "support/test.h"

enum {
    FLAGS_AT = 8,
    METHOD_AT = 10,
    CRC_AT = 16,
    SIZE_AT = 24,
    EXTRA_SIZE_AT = 30,
    HEADER_PLACE_AT = 42,
    END_SIZE = 22
};

static size_t first_record(const struct blob *zip)
{
    return load_u32le(zip->bytes + zip->size - 6);
}

TEST_TIMES(members_keep_their_paths_and_bytes, 4)
{
    const struct blob *large = mixed_data(1200000, 1);
    given("game.ZIP",
          write_zip((unsigned)each, FILES({"a/", BLOB("")}, {"a/large", large}, {"empty", BLOB("")},
                                          {"none/", BLOB("")}, {"../up", BLOB("x")})));
    ck_assert_str_eq(names_in("game.ZIP"), "a|empty|none|%2E%2E|.archive.txt");
    const struct blob *read = bytes_of("game.ZIP/a/large");
    assert_same_bytes(read, large);
    ck_assert_str_eq(text_of("game.ZIP/empty"), "");
}

TEST(only_a_zip_name_or_source_itself_is_opened)
{
    const struct blob *zip = write_zip(ZIP_DEFLATED, FILES({"a", BLOB("x")}));
    given("letter.docx", zip);
    given("inner.zip", write_zip(ZIP_DEFLATED, FILES({"tool.docx", zip}, {"more.zip", zip})));
    assert_same_bytes(bytes_of("letter.docx"), zip);
    ck_assert(S_ISREG(stat_of("inner.zip/tool.docx").st_mode));
    ck_assert_str_eq(text_of("inner.zip/more.zip/a"), "x");

    struct error error = {0};
    struct entry member;
    struct tree *tree = tree_open(source_path("letter.docx"), &options, &error);
    ck_assert(entry_lookup(tree_root(tree), "a", &member, &error));
    tree_close(tree);
}

TEST(names_are_utf8_if_they_can_be_and_else_cp437)
{
    given("a.zip", write_zip(ZIP_STORED, FILES({"caf\xC3\xA9", BLOB("")}, {"M\x81nze", BLOB("")})));
    ck_assert_str_eq(names_in("a.zip"), "caf\xC3\xA9|M\xC3\xBCnze|.archive.txt");
}

TEST_TIMES(a_unicode_path_counts_while_its_checksum_holds, 2)
{
    const struct blob *plain = write_zip(ZIP_STORED, FILES({"old", BLOB("")}));
    struct blob *zip = blob_of(plain->bytes, plain->size - END_SIZE);
    put(zip, "2214", 0x7075, 8, 1, libdeflate_crc32(0, "old", 3) + (unsigned)each);
    put_text(zip, "new");
    put_bytes(zip, plain->bytes + plain->size - END_SIZE, END_SIZE);
    patch(zip, first_record(zip) + EXTRA_SIZE_AT, 2, 12);
    given("a.zip", zip);
    ck_assert_str_eq(names_in("a.zip"), each ? "old|.archive.txt" : "new|.archive.txt");
}

static const struct {
    size_t at;
    unsigned size;
    int64_t value;
    const char *message;
} spoilings[] = {
    {FLAGS_AT, 2, 1, "error: unsupported\nformat: zip\ncause: the member needs a password"},
    {METHOD_AT, 2, 9, "method 9 (Deflate64); unpack the zip first"},
    {CRC_AT, 4, 1, "error: damaged\nformat: deflate\ncause: the unpacked data fails its checksum"},
    {SIZE_AT, 4, 9000, "breaks off after 5000 of 9000 bytes"},
    {SIZE_AT, 4, 4000, "fails its checksum"},
    {SIZE_AT, 4, 0x7FFFFFFF, "stored bytes cannot hold"},
    {HEADER_PLACE_AT, 4, 1, "own header is missing"},
};

TEST_EACH(a_member_that_cannot_be_read_gets_an_error_and_harms_no_other, spoilings)
{
    struct blob *zip = write_zip(ZIP_DEFLATED, FILES({"bad", noise(5000, 1)}, {"good", BLOB("x")}));
    patch(zip, first_record(zip) + spoilings[each].at, spoilings[each].size, spoilings[each].value);
    given("a.zip", zip);
    assert_has(text_of("a.zip/bad/error.txt"), spoilings[each].message);
    ck_assert_str_eq(text_of("a.zip/good"), "x");
}

TEST_TIMES(a_wrong_checksum_shows_when_a_member_is_parsed_or_read_to_its_end, 4)
{
    const struct blob *data = noise(100000, 1);
    bool is_archive = each / 2;
    struct blob *zip = write_zip(
        (unsigned)each % 2, FILES({"a", is_archive ? write_sarc(BIG, FILES({"b", data})) : data}));
    patch(zip, first_record(zip) + CRC_AT, 4, 1);
    given("a.zip", zip);
    if (is_archive)
        assert_has(text_of("a.zip/a/error.txt"), "fails its checksum");
    else
        ck_assert_int_eq(errno_of("a.zip/a"), EIO);
}

TEST(a_zip_without_its_end_or_in_parts_says_so)
{
    struct blob *zip = write_zip(ZIP_STORED, FILES({"a", BLOB("x")}));
    given("cut.zip", blob_of(zip->bytes, zip->size - 1));
    given("comment.zip",
          with_prefix(zip, BLOB("PK\5\6\0\0\0\0 is how a zip ends, and this is none")));
    patch(zip, zip->size - END_SIZE + 4, 2, 3);
    given("split.zip", zip);
    assert_has(text_of("cut.zip/error.txt"), "may be cut short");
    assert_has(text_of("split.zip/error.txt"), "one part of a split zip");
    ck_assert_str_eq(names_in("comment.zip"), "a|.archive.txt");
}

TEST(a_large_member_is_read_at_any_offset_for_little_more_than_one_pass)
{
    struct blob *data = blob_zeros(24 * MIB);
    for (size_t at = 0; at < data->size; at += 512)
        patch(data, at + 100, 4, (int64_t)at);
    given("a.zip", write_zip(ZIP_DEFLATED, FILES({"large", data})));
    options.cache_size = 2 * MIB;
    struct entry member = entry_at("a.zip/large");
    ck_assert_uint_le(stats_get(COUNTER_BYTES_UNPACKED), 40 * KIB);
    struct buffer piece = {0};
    struct error error = {0};
    for (uint64_t i = 0; i <= 10; i++) {
        uint64_t offset = i == 0 ? data->size - 5000 : hash_number(1, i) % (data->size - 5000);
        ck_assert(entry_read(member, offset, 5000, &piece, &error));
        ck_assert(memcmp(piece.bytes, data->bytes + offset, 5000) == 0);
    }
    buffer_free(&piece);
    ck_assert_uint_le(stats_get(COUNTER_BYTES_UNPACKED), (24 + 11) * MIB);
    ck_assert_uint_le(stats_get(COUNTER_CACHE_PEAK_BYTES), 5 * MIB);
}

static const struct {
    const char *name;
    size_t offset;
    const char *signature;
    const char *message;
} unopened_files[] = {
    {"a", 0x18, "\x5D\x1C\x9E\xA3", "Wii disc"},
    {"a", 0, "WBFS", "with Dolphin"},
    {"a", 0x100, "HEAD", "dump its RomFS"},
    {"a.xci", 0x1100, "HEAD", "XCI"},
    {"a", 0, "PFS0", "NSP"},
    {"a", 0, "MComprHD", "chdman extractcd"},
    {"a", 0, "WIA\1", "convert it to RVZ"},
    {"a", 0, "CISO\x18", "CSO"},
    {"a", 0, "7z\xBC\xAF\x27\x1C", "7z archive"},
    {"a", 0, "Rar!\x1A\x07", "unpack it first"},
    {"a", 0, "RFRM", "Retro Studios"},
    {"a.iso", 0x8001, "BEA01", "UDF"},
    {"a", 0, "OTTO....cmap", "outline font"},
    {"a", 0, "\x36\xF8\x1A\x1E", "BFTTF"},
    {"a", 0, "XNBw\5....SpriteFontReader", "SpriteFont"},
    {"MenuFont.xnb", 0, "XNBw\5\x80", "may be a font"},
    {"a", 0, "XPCK....FNT.bin", "Level-5"},
    {"a", 0, "GFD", "MT Framework"},
    {"a", 4, "PGF0", "PSP"},
    {"a.fon", 0, "MZ", "FON"},
};

TEST_EACH(what_cannot_be_opened_stays_a_file_and_has_a_remedy, unopened_files)
{
    const char *name = unopened_files[each].name;
    struct blob *file = blob_zeros(unopened_files[each].offset);
    put_text(file, unopened_files[each].signature);
    put_zeros(file, 100);
    given(name, file);
    given("a.zip", write_zip(ZIP_DEFLATED, FILES({name, file})));
    given("note", BLOB("WBFS is a word, and this is text about it.\n"));
    ck_assert(entry_unopened(entry_at(name)));
    assert_has(unopened_describe(entry_unopened(entry_at(name))).line,
               unopened_files[each].message);
    assert_same_bytes(bytes_of(name), file);
    ck_assert(entry_unopened(entry_at(format("a.zip/%s", name))));
    ck_assert(!entry_unopened(entry_at("note")));
}

static const struct {
    const char *stored;
    const char *shown;
    const char *page;
} foreign_names[] = {
    {"\x83\x5C\x83\x74\x83\x67/\x95\x5C\x8E\xA6.ffn", "ソフト/表示.ffn", "CP932"},
    {"\xD7\xD6\xCC\xE5/\xCF\xD4\xCA\xBE.ffn", "字体/显示.ffn", "GB18030"},
    {"Men\x81/Gr\x94\xE1"
     "e.txt",
     "Menü/Größe.txt", "CP437"},
};

TEST_EACH(the_page_of_the_names_is_detected_and_can_be_overruled, foreign_names)
{
    given("a.zip", write_zip(ZIP_STORED, FILES({foreign_names[each].stored, BLOB("bytes")})));
    ck_assert_str_eq(text_of(format("a.zip/%s", foreign_names[each].shown)), "bytes");
    assert_has(text_of("a.zip/.archive.txt"),
               format("name_encoding: %s (assumed)\n", foreign_names[each].page));
    given("b.zip", write_zip(ZIP_STORED, FILES({"\xE8\xE0\xA8\xE4\xE2", BLOB("bytes")})));
    options.formats.name_encoding = "CP866";
    reopen();
    ck_assert_str_eq(text_of("b.zip/шрифт"), "bytes");
    ck_assert(!strstr(text_of("b.zip/.archive.txt"), "assumed"));
}
