/* Streams of unknown size, readers who take turns, and interrupts. */
#include <errno.h>

#include "base/interrupt.h"
#include "base/limits.h"
#include "base/stats.h"
#include "generators/archives.h"
#include "generators/fonts.h"
#include "generators/packed_images.h"
#include "generators/packers.h"
#include "support/test.h"

enum {
    JOININGS = 6
};

/* The ways in which a stream's first or last size field misleads. */
static struct blob *joined(int way, const struct blob *data)
{
    size_t cuts[] = {data->size - 7, 5, data->size / 2, 0, data->size - 9, 3};
    const struct blob *first = blob_of(data->bytes, cuts[way]);
    const struct blob *second = blob_of(data->bytes + cuts[way], data->size - cuts[way]);
    const struct blob *skippable = blob_hex("502A4D18 04000000 01020304");
    if (way < 2)
        return with_prefix(pack_gzip(first), pack_gzip(second));
    if (way == 2)
        return with_prefix(with_prefix(pack_gzip(first), blob_zeros(9000)),
                           with_prefix(pack_gzip(second), blob_zeros(511)));
    if (way == 3)
        return with_prefix(pack_gzip(data), BLOB("\xE5\xE5\x01\0"));
    if (way == 4)
        return with_prefix(pack_zstd(first), pack_zstd(second));
    return with_prefix(with_prefix(skippable, pack_zstd(first)),
                       with_prefix(skippable, pack_zstd(second)));
}

TEST_TIMES(formats_without_a_signature_are_found_whatever_size_is_hinted, JOININGS)
{
    const struct file *files = FILES({"ONE.DAT", noise(70000, 1)}, {"TWO.DAT", noise(5000, 2)});
    const struct blob *contents[] = {
        write_mix(0, files),
        write_mix(MIX_FLAGGED | MIX_ENCRYPTED | MIX_DIGEST, files),
        write_westwood_pak(PAK_ZERO, LITTLE, files),
        write_westwood_pak(PAK_ZERO, BIG, files),
        write_westwood_font(face_patterned(200, 12), 3),
        write_wwww(files),
        pack_imd5(write_sarc(BIG, files)),
    };
    for (size_t i = 0; i < COUNT_OF(contents); i++) {
        given(format("plain%zu", i), contents[i]);
        given(format("packed%zu", i), joined(each, contents[i]));
        ck_assert_str_eq(names_in(format("packed%zu", i)), names_in(format("plain%zu", i)));
        const struct blob *packed = bytes_of(format("packed%zu/.raw", i));
        const struct blob *plain = bytes_of(format("plain%zu/.raw", i));
        assert_same_bytes(packed, plain);
    }
}

TEST(the_name_inside_is_the_one_without_the_wrapper_s_extension)
{
    const struct blob *zip = pack_gzip(write_zip(ZIP_STORED, FILES({"a", noise(5000, 1)})));
    given("game.zip.gz", zip);
    given("letter.docx.gz", zip);
    ck_assert_str_eq(names_in("game.zip.gz"), "a|.archive.txt");
    assert_same_bytes(bytes_of("letter.docx.gz"), zip);
}

TEST(a_listing_unpacks_only_the_heads_of_unrelated_streams)
{
    for (uint64_t i = 0; i < 200; i++) {
        struct blob *data = with_prefix(noise(i % 2 ? 2100 : i, i), blob_zeros(50000));
        given(format("%ju", (uintmax_t)i), i % 3 ? pack_gzip(data) : pack_zstd(data));
    }
    names_in("");
    /* About one in a hundred starts like LZ10 or LZ11 by chance. */
    ck_assert_uint_le(stats_get(COUNTER_BYTES_UNPACKED), 200 * 2048 + 3 * 55000);
}

/* A frame of runs that states no size, and asks for a window of 2 GiB. */
static struct blob *piped_zstd(const struct blob *head, int run_count)
{
    struct blob *out = blob_hex("28 B5 2F FD 00 A8");
    put_number(out, 3, here(head) << 3);
    put_blob(out, head);
    for (int left = run_count; left > 0; left--)
        put(out, "31", 131072 << 3 | 2 | (left == 1), 0);
    return out;
}

static const struct blob *small_archive(void)
{
    return write_sarc(LITTLE, FILES({"member", BLOB("x")}));
}

TEST(a_stream_of_unknown_size_is_unpacked_once)
{
    given("file", piped_zstd(small_archive(), 64));
    ck_assert_str_eq(text_of("file/member"), "x");
    ck_assert_uint_eq((size_t)stat_of("file/.raw").st_size, small_archive()->size + 8 * MIB);
    ck_assert_uint_le(stats_get(COUNTER_BYTES_UNPACKED), 8 * MIB + 8192);
}

TEST(a_member_table_gives_true_sizes_and_no_guess)
{
    const struct blob *inner = write_sarc(LITTLE, FILES({"member", noise(300000, 1)}));
    given("outer",
          write_big("BIGF", FILES({"lone", pack_zstd(inner)}, {"joined", joined(4, inner)})));
    const char *table = text_of("outer/.archive.txt");
    assert_has(table, format("\t%zu\t\njoined\t", inner->size));
    assert_has(table, format("\t%zu\t%zu\t\n", joined(4, inner)->size, inner->size));
}

TEST(a_disc_beyond_the_limits_on_a_stream_has_a_remedy)
{
    given("game.iso.zst", piped_zstd(blob_zeros(4096), 600));
    ck_assert(entry_unopened(entry_at("game.iso.zst")));
    assert_has(unopened_describe(entry_unopened(entry_at("game.iso.zst"))).line, "unpack it first");
}

static const struct {
    int readers;
    uint64_t cache_size;
    uint64_t unpackings;
} turns[] = {{2, 1800000, 2}, {2, 100000, 2}, {3, 1800000, 4}, {8, 100000, 14}};

TEST_EACH(readers_who_take_turns_do_not_unpack_for_every_read, turns)
{
    const struct blob *archive = write_sarc(LITTLE, FILES({"member", blob_zeros(MIB)}));
    for (int i = 0; i < turns[each].readers; i++)
        given(format("%d", i), i % 2 ? pack_yaz0(archive) : pack_zstd(archive));
    options.cache_size = turns[each].cache_size;
    struct buffer piece = {0};
    struct error error = {0};
    for (uint64_t offset = 0; offset < MIB; offset += 32768)
        for (int i = 0; i < turns[each].readers; i++)
            ck_assert(entry_read(entry_at(format("%d/member", i)), offset, 32768, &piece, &error));
    buffer_free(&piece);
    ck_assert_uint_le(stats_get(COUNTER_BYTES_UNPACKED), turns[each].unpackings * (MIB + 16384));
}

TEST(a_reader_of_one_stream_after_another_holds_two_at_most)
{
    const struct blob *file = pack_zstd(write_sarc(LITTLE, FILES({"member", blob_zeros(MIB)})));
    options.cache_size = 100000;
    for (int i = 0; i < 10; i++) {
        given(format("%d", i), file);
        bytes_of(format("%d/member", i));
    }
    ck_assert_uint_le(stats_get(COUNTER_CACHE_PEAK_BYTES), 2 * MIB + 120000);
}

static bool is_pending(void *looks_left)
{
    return --*(int *)looks_left < 0;
}

TEST_TIMES(a_long_unpacking_gives_way_and_spoils_nothing, 9)
{
    static const unsigned ea_flags[] = {0x10, 0x32, 0x46};
    const struct blob *data = with_prefix(small_archive(), blob_zeros(6 * MIB));
    const char *path = each == 8 ? "file.zip/inner/member" : "file.zip/member";
    if (each < 3)
        given("file.zip", pack_ea(data, ea_flags[each]));
    else if (each < 5)
        given("file.zip", pack_nintendo_lz(data, each == 3 ? 0x10 : 0x11));
    else if (each < 8)
        given("file.zip", (each == 5 ? pack_yaz0 : each == 6 ? pack_gzip : pack_zstd)(data));
    else
        given("file.zip", write_zip(ZIP_DEFLATED, FILES({"inner", data})));
    struct entry archive = entry_at(each == 8 ? "file.zip/inner" : "file.zip");

    int looks_left = 1;
    struct error error = {0};
    struct entry member;
    interrupt_watch((struct interrupt){is_pending, &looks_left});
    bool is_found = entry_lookup(archive, "member", &member, &error);
    interrupt_watch((struct interrupt){0});
    ck_assert(!is_found);
    ck_assert_int_eq(error.code, EINTR);
    ck_assert_uint_le(stats_get(COUNTER_BYTES_UNPACKED), 3 * MIB);
    ck_assert_str_eq(text_of(path), "x");
    ck_assert_str_eq(names_in(each == 8 ? "file.zip/inner" : "file.zip"), "member|.archive.txt");
}
