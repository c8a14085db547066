/* The layers under a disc's file system: raw sectors, CISO, GCZ and RVZ. */
#include <errno.h>

#include "base/limits.h"
#include "base/stats.h"
#include "codecs/discs/disc.h"
#include "generators/images.h"
#include "generators/packed_images.h"
#include "generators/packers.h"
#include "support/test.h"

static const struct file *disc_files(void)
{
    const struct file files[] = {{"FIRST", mixed_data(70000, 1)},
                                 {"GAP", blob_zeros(100000)},
                                 {"LAST", noise(90000, 2)},
                                 {0}};
    return (const void *)blob_of(files, sizeof files)->bytes;
}

static struct blob *packed_disc(int form, const struct blob *disc)
{
    if (form == 0)
        return write_ciso(disc);
    return form == 1 ? write_gcz(disc, 0x4000) : write_rvz(disc, disc->size, form == 2);
}

static void assert_holds_files(const char *path, const char *layer)
{
    for (const struct file *file = disc_files(); file->data; file++) {
        const struct blob *read = bytes_of(format("%s/%s", path, file->name));
        assert_same_bytes(read, file->data);
    }
    ck_assert_str_eq(names_in(path), "FIRST|GAP|LAST|.archive.txt");
    assert_has(text_of(format("%s/.archive.txt", path)), layer);
}

static const char *const layer_names[] = {"CISO", "GCZ", "RVZ", "RVZ"};

TEST_EACH(a_packed_disc_shows_the_plain_one, layer_names)
{
    const struct blob *disc = write_gamecube_disc(disc_files());
    const struct blob *image = packed_disc(each, disc);
    given("image", image);
    given("image.gz", pack_gzip(image));
    given("a.zip", write_zip(ZIP_DEFLATED, FILES({"image", image})));
    assert_holds_files("image", layer_names[each]);
    assert_holds_files("image.gz", layer_names[each]);
    assert_holds_files("a.zip/image", layer_names[each]);
    ck_assert(memcmp(bytes_of("image/.raw")->bytes, disc->bytes, disc->size) == 0);
}

TEST_EACH(a_packed_wii_disc_stays_a_file_and_has_a_remedy, layer_names)
{
    struct blob *disc = with_prefix(blob_zeros(0x18), blob_hex("5D 1C 9E A3"));
    put_zeros(disc, 70000);
    struct blob *image = packed_disc(each, disc);
    if (each >= 2)
        patch(image, 0x48, 4, 2);
    given("image", image);
    ck_assert(entry_unopened(entry_at("image")));
    assert_has(unopened_describe(entry_unopened(entry_at("image"))).line, "Wii disc");
    assert_same_bytes(bytes_of("image"), image);
}

static const struct {
    size_t stride;
    int mode;
} framings[] = {{2352, 1}, {2352, 2}, {2448, 1}, {2448, 2}, {2336, 2}};

TEST_EACH(raw_sectors_show_the_plain_disc, framings)
{
    const struct blob *iso = write_iso(0, disc_files());
    given("track.bin", write_raw_sectors(iso, framings[each].stride, framings[each].mode));
    assert_holds_files("track.bin", "raw sectors");
    const struct blob *raw = bytes_of("track.bin/.raw");
    assert_same_bytes(raw, iso);
}

TEST(a_sound_file_has_whole_sectors_from_their_subheader_on)
{
    const struct blob *sound = noise(3 * (size_t)2048, 1);
    given("track.bin", write_raw_sectors(write_iso(ISO_XA, FILES({"VOICE.XA", sound})), 2352, 2));
    const struct blob *read = bytes_of("track.bin/VOICE.XA");
    ck_assert_uint_eq(read->size, 3 * (size_t)2336);
    ck_assert_mem_eq(read->bytes + 2336, "\0\0\x08\0\0\0\x08\0", 8);
    ck_assert(memcmp(read->bytes + 2336 + 8, sound->bytes + 2048, 2048) == 0);
}

TEST(listing_a_full_size_disc_unpacks_little)
{
    given("image", write_rvz(write_gamecube_disc(disc_files()), 1459978240, true));
    ck_assert_str_eq(names_in("image"), "FIRST|GAP|LAST|.archive.txt");
    ck_assert_int_eq(stat_of("image/.raw").st_size, 1459978240);
    ck_assert_uint_le(stats_get(COUNTER_BYTES_UNPACKED), MIB);
}

TEST(a_spoilt_block_fails_only_the_reads_that_need_it)
{
    struct blob *image = write_gcz(write_gamecube_disc(disc_files()), 0x4000);
    image->bytes[image->size - 30000] ^= 1;
    given("image", image);
    ck_assert_int_eq(errno_of("image/LAST"), EIO);
    ck_assert_int_eq(errno_of("image/FIRST"), 0);
}

static const struct {
    size_t at;
    int64_t value;
    const char *message;
} rvz_spoilings[] = {
    {0x4C, 4, "error: unsupported\nformat: RVZ\ncause: it is packed with LZMA2; convert"},
    {0x54, 0, "block size is 0"},
    {0x54, 1 << 30, "limit of 32 MiB"},
    {0x24, 100, "limit of 16384 MiB"},
    {0x24, 1, "regions do not cover"},
    {0x30, 1 << 30, "cut short"},
    {0x10C, 0x7FFFFFFF, "cannot have"},
};

TEST_EACH(an_rvz_that_cannot_be_opened_says_why, rvz_spoilings)
{
    struct blob *image = packed_disc(2, write_gamecube_disc(disc_files()));
    patch(image, rvz_spoilings[each].at, 4, rvz_spoilings[each].value);
    given("image", image);
    assert_has(text_of("image/error.txt"), rvz_spoilings[each].message);
}

/* The generator written out plainly, without skipping. */
static struct blob *slow_filler(const struct blob *seed, size_t size)
{
    uint32_t words[521];
    for (size_t i = 0; i < COUNT_OF(words); i++)
        words[i] = i < 17 ? load_u32be(seed->bytes + 4 * i)
                          : words[i - 17] << 23 ^ words[i - 16] >> 9 ^ words[i - 1];
    struct blob *out = blob_new(BIG);
    for (int round = 1; out->size < size; round++) {
        for (size_t i = 0; i < COUNT_OF(words); i++)
            words[i] ^= words[(i + 489) % 521];
        for (size_t i = 0; round >= 4 && i < COUNT_OF(words); i++)
            put(out, "1111", words[i] >> 24, words[i] >> 18, words[i] >> 8, words[i]);
    }
    return out;
}

TEST(filler_starts_anew_every_32_kib_of_the_disc)
{
    const struct blob *seed = noise(RVZ_SEED_BYTES, 1);
    uint8_t filler[6000];
    rvz_make_filler(seed->bytes, 3 * 0x8000 + 5001, filler, sizeof filler);
    ck_assert(memcmp(filler, slow_filler(seed, 12000)->bytes + 5001, sizeof filler) == 0);
}
