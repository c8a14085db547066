/* ISO 9660's variants. Discs from an outside tool are read in tests/shell/images_test.sh. */
#include <unistd.h>

#include "generators/images.h"
#include "support/test.h"

enum {
    SECTOR = 2048,
    ROOT = 18 * SECTOR /* without Joliet */
};

/* Where the root folder has the record of this plain name. */
static size_t record_of(const struct blob *iso, const char *name)
{
    const uint8_t *found = memmem(iso->bytes + ROOT, SECTOR, name, strlen(name));
    ck_assert_ptr_nonnull(found);
    return (size_t)(found - iso->bytes) - 0x21;
}

static size_t entry_of(const struct blob *iso, const char *name)
{
    return record_of(iso, name) + 0x21 - 5;
}

static const struct {
    unsigned style;
    const char *names;
    const char *kind;
} trees[] = {
    {0, "D.1|READ ME|A.TXT", "plain"},
    {ISO_XA, "D.1|READ ME|A.TXT", "plain"},
    {ISO_JOLIET, "d.1|Read me|a.txt", "Joliet"},
    {ISO_ROCK_RIDGE | ISO_JOLIET, "d.1|Read me|a.txt", "Rock Ridge"},
    {ISO_ROCK_RIDGE | ISO_XA, "d.1|Read me|a.txt", "Rock Ridge"},
};

TEST_EACH(the_best_names_are_taken_without_their_versions, trees)
{
    given("disc", write_iso(trees[each].style, FILES({"Read me", BLOB("1")}, {"a.txt", BLOB("2")},
                                                     {"d.1/x", BLOB("3")})));
    ck_assert_str_eq(names_in("disc"), format("%s|.archive.txt", trees[each].names));
    assert_has(text_of("disc/.archive.txt"),
               format("title: GLYPH_QUEST\nnames: %s\n", trees[each].kind));
}

TEST(a_name_with_the_letters_of_xa_is_no_xa_field)
{
    given("disc", write_iso(ISO_ROCK_RIDGE, FILES({"EXAMPLE of a name", BLOB("1")})));
    ck_assert_str_eq(text_of("disc/EXAMPLE of a name"), "1");
}

TEST(a_file_in_parts_is_joined_also_across_a_folders_sectors)
{
    const struct blob *large = noise(100 * SECTOR + 5, 1);
    given("disc", write_iso(ISO_IN_PARTS, FILES({"A", large}, {"B", BLOB("next")})));
    ck_assert_str_eq(names_in("disc"), "A|B|.archive.txt");
    assert_same_bytes(bytes_of("disc/A"), large);
    ck_assert_str_eq(text_of("disc/B"), "next");
}

TEST(a_file_may_be_larger_than_four_gigabytes)
{
    struct blob *iso = write_iso(ISO_IN_PARTS, FILES({"A", noise(SECTOR + 1, 1)}));
    size_t first = record_of(iso, "A.;1");
    size_t second = first + iso->bytes[first];
    patch(iso, first + 2, 4, 19);
    patch(iso, first + 10, 4, 0xFFFFF800);
    patch(iso, second + 2, 4, 19 + 0x1FFFFF);
    patch(iso, second + 10, 4, 0x1000);
    given("disc", iso);
    ck_assert_int_eq(truncate(source_path("disc"), (off_t)5 << 30), 0);
    ck_assert_int_eq(stat_of("disc/A").st_size, 0x100000800);
}

TEST(forks_audio_tracks_and_attribute_sectors_are_skipped)
{
    const struct blob *data = noise(SECTOR + 4, 1);
    struct blob *iso = write_iso(ISO_XA, FILES({"FORK", data}, {"TRACK", data}, {"FILE", data}));
    iso->bytes[record_of(iso, "FORK") + 0x19] = 4;
    size_t track = record_of(iso, "TRACK");
    iso->bytes[track + iso->bytes[track] - 10] = 0x45;
    patch(iso, track + 2, 4, 100000);
    iso->bytes[record_of(iso, "FILE") + 1] = 1;
    patch(iso, record_of(iso, "FILE") + 10, 4, 4);
    given("disc", iso);
    ck_assert_str_eq(names_in("disc"), "FILE|.archive.txt");
    assert_same_bytes(bytes_of("disc/FILE"), blob_of(data->bytes + SECTOR, 4));
}

TEST(what_cannot_be_read_is_named_and_not_served)
{
    const struct file *files = FILES({"packed", BLOB("1")}, {"kept", BLOB("2")});
    struct blob *iso = write_iso(ISO_ROCK_RIDGE, files);
    memcpy(iso->bytes + entry_of(iso, "packed"), "ZF", 2);
    given("zisofs", iso);
    ck_assert_str_eq(names_in("zisofs"), "kept|error.txt|.archive.txt");
    assert_has(text_of("zisofs/error.txt"), "PACKED is compressed with zisofs");
    iso = write_iso(0, files);
    patch(iso, record_of(iso, "PACKED") + 0x1A, 2, 0x0101);
    given("interleaved", iso);
    assert_has(text_of("interleaved/error.txt"), "PACKED is interleaved");
    memcpy(iso->bytes + (size_t)16 * SECTOR, "\x10\0\0\0\0\0\0\x10\1CDROM", 15);
    given("old", iso);
    assert_has(text_of("old/error.txt"), "High Sierra");
}

/* Overwrites a Rock Ridge entry of at least 28 bytes. */
static void put_link(struct blob *iso, size_t at, const char *tag, int64_t sector)
{
    memcpy(iso->bytes + at, tag, 2);
    patch(iso, at + 4, 4, sector);
    patch(iso, at + 12, 4, 0);
    patch(iso, at + 20, 4, 100);
}

TEST_TIMES(a_name_may_go_on_elsewhere_but_not_for_ever, 2)
{
    const char *name = "a name that gives way to a link";
    struct blob *area = BLOB("NM\x08\1\1oneNM\x08\1\0twoCE\x1C\1");
    put(area, "888", 19, 0, each ? 100 : 0);
    struct blob *iso = write_iso(ISO_ROCK_RIDGE, FILES({name, area}));
    put_link(iso, entry_of(iso, name), "CE", 19);
    given("disc", iso);
    ck_assert_str_eq(names_in("disc"),
                     each ? "onetwo|error.txt|.archive.txt" : "onetwo|.archive.txt");
}

TEST(a_moved_folder_shows_in_its_true_place_and_links_not_at_all)
{
    const char *name = "deep folder with room for a link";
    struct blob *iso = write_iso(
        ISO_ROCK_RIDGE, FILES({"moved/file", BLOB("1")}, {name, BLOB("")}, {"symbolic", BLOB("")}));
    memcpy(iso->bytes + entry_of(iso, "moved"), "RE", 2);
    memcpy(iso->bytes + entry_of(iso, "symbolic"), "SL", 2);
    put_link(iso, entry_of(iso, name), "CL", 19);
    given("disc", iso);
    ck_assert_str_eq(names_in("disc"), "DEEP FOLDER WITH ROOM FOR A LINK|.archive.txt");
    ck_assert_str_eq(text_of("disc/DEEP FOLDER WITH ROOM FOR A LINK/file"), "1");
}

TEST(plain_names_in_shift_jis_are_decoded)
{
    given("a.iso", write_iso(0, FILES({"\x95\x5C\x8E\xA6\x83\x5C.FFN", BLOB("bytes")})));
    ck_assert_str_eq(text_of("a.iso/表示ソ.FFN"), "bytes");
}

TEST(a_later_session_is_named)
{
    const struct blob *first = write_iso(0, FILES({"A", BLOB("old")}));
    struct blob *disc = blob_of(first->bytes, first->size);
    put_zeros(disc, (size_t)40 * 2048);
    given("padded.iso", disc);
    put_blob(disc, write_iso(0, FILES({"B", BLOB("new")})));
    given("two.iso", disc);
    ck_assert_str_eq(names_in("padded.iso"), "A|.archive.txt");
    assert_has(text_of("two.iso/error.txt"), "later one");
    ck_assert_str_eq(text_of("two.iso/A"), "old");
}
