#include <errno.h>
#include <lzo/lzo1x.h>

#include "base/hash.h"
#include "codecs/codec.h"
#include "codecs/stream.h"
#include "generators/archives.h"
#include "generators/packers.h"
#include "support/test.h"

static const unsigned ea_flags[] = {0x10, 0x11, 0x90, 0x91, 0x30, 0x31,
                                    0x32, 0x34, 0xB0, 0xB5, 0x46, 0x47};

TEST_EACH(ea_schemes_unpack_under_every_header, ea_flags)
{
    const struct blob *data = mixed_data(200000, ea_flags[each]);
    given("file", pack_ea(data, ea_flags[each]));
    assert_same_bytes(bytes_of("file"), data);
}

TEST_TIMES(wrappers_unpack_around_an_archive, 11)
{
    const struct blob *data = write_sarc(LITTLE, FILES({"member", mixed_data(100000, 1)}));
    const struct blob *packed[] = {
        pack_yaz0(data),
        pack_nintendo_lz(data, 0x10),
        pack_nintendo_lz(data, 0x11),
        with_prefix(BLOB("LZ77"), pack_nintendo_lz(data, 0x10)),
        with_prefix(blob_hex("13 01 02 03"), pack_nintendo_lz(data, 0x11)),
        pack_imd5(data),
        pack_zstd(data),
        with_prefix(blob_hex("01 02 03 00"), pack_zstd(data)),
        pack_gzip(data),
        with_prefix(blob_hex("00 01 02 03"), pack_zlib(data)),
        pack_gzip(pack_yaz0(data)),
    };
    given("file", packed[each]);
    assert_same_bytes(bytes_of("file/.raw"), data);
    ck_assert_str_eq(names_in("file"), "member|.archive.txt");
}

TEST(an_lz_size_may_look_like_refpack)
{
    struct blob *data = write_sarc(LITTLE, FILES({"member", BLOB("x")}));
    put_zeros(data, 0x1FB - data->size);
    given("file", pack_nintendo_lz(data, 0x10));
    ck_assert_str_eq(text_of("file/member"), "x");
}

TEST(an_lz_size_may_follow_in_four_bytes)
{
    const struct blob *data = write_sarc(LITTLE, FILES({"member", BLOB("x")}));
    struct blob *packed = with_prefix(blob_hex("11 00 00 00"), pack_nintendo_lz(data, 0x11));
    patch(packed, 4, 4, here(data));
    given("long", packed);
    ck_assert_str_eq(text_of("long/member"), "x");
}

TEST(commands_mean_what_the_formats_say)
{
    given("refpack", blob_hex("10 FB 00 00 08  0A 01 41 42  FD 43"));
    given("yaz0",
          with_prefix(BLOB("Yaz0"), blob_hex("00000008 00000000 00000000  D0 41 42 30 01 43")));
    given("btree", blob_hex("46 FB 00 00 06  FF 02  01 41 42  02 01 01  02 FF 02 43 FF 00"));
    ck_assert_str_eq(text_of("refpack"), "ABABABAC");
    ck_assert_str_eq(text_of("yaz0"), "ABABABAC");
    ck_assert_str_eq(text_of("btree"), "ABAB\2C");
}

TEST(nintendo_huffman_puts_the_low_nibble_first)
{
    const struct blob *tree_and_bits = blob_hex("01 C0 0A 05  00 00 00 60");
    uint8_t out[2];
    struct unpack run = {tree_and_bits->bytes, tree_and_bits->size, out, sizeof out,
                         .variant = 0x24};
    ck_assert_int_eq(codec_nintendo_huffman.unpack(&run), UNPACK_FULL);
    ck_assert_uint_eq(load_u16be(out), 0x5AA5);
}

TEST_TIMES(what_only_looks_packed_is_passed_through, 7)
{
    const struct blob *text = mixed_data(5000, 2);
    const struct blob *files[] = {
        with_prefix(blob_hex("10 FB 00 10 00"), noise(3000, 1)),
        with_prefix(blob_hex("30 FB 00 10 00"), noise(3000, 2)),
        blob_hex("46 FB 00 00 10  FF 02  01 02 02  02 01 01  01 FF 00"),
        pack_gzip(text),
        pack_zstd(text),
        pack_nintendo_lz(text, 0x10),
        pack_nintendo_lz(text, 0x11),
    };
    given("file", files[each]);
    assert_same_bytes(bytes_of("file"), files[each]);
}

TEST(a_stream_that_breaks_off_keeps_its_start)
{
    struct blob *packed =
        pack_yaz0(write_sarc(BIG, FILES({"first", BLOB("intact")}, {"second", noise(9000, 1)})));
    packed->size -= 4000;
    given("cut.szs", packed);
    assert_has(text_of("cut.szs/error.txt"),
               "error: damaged\nformat: Yaz0\ncause: the data breaks off");
    ck_assert_str_eq(text_of("cut.szs/first"), "intact");
    assert_has(text_of("cut.szs/second/error.txt"), "of its 9000 bytes");
}

TEST(damage_found_only_while_reading_is_eio)
{
    struct blob *packed = pack_yaz0(noise(20000, 1));
    packed->size -= 4000;
    given("cut", packed);
    ck_assert_int_eq(errno_of("cut"), EIO);
}

static void assert_lzo_agrees(const struct blob *packed, size_t size, bool is_intact)
{
    uint8_t *theirs = scratch(size, 1);
    lzo_uint their_size = size;
    bool is_valid =
        lzo1x_decompress_safe(packed->bytes, packed->size, theirs, &their_size, NULL) == LZO_E_OK;
    struct unpack run = {packed->bytes, packed->size, scratch(size, 1), size};
    enum unpack_result result = lzo_unpack(&run);
    ck_assert(is_valid || !is_intact);
    ck_assert_int_eq(result == UNPACK_ENDED && run.consumed == packed->size, is_valid);
    if (is_valid)
        ck_assert(run.produced == their_size && memcmp(run.out, theirs, their_size) == 0);
}

TEST_TIMES(lzo_agrees_with_liblzo2, 12)
{
    const struct blob *data = mixed_data((size_t)40 << each, (uint64_t)each);
    struct blob *packed = blob_zeros(2 * data->size + 64);
    lzo_uint packed_size;
    (each % 2 ? lzo1x_1_compress : lzo1x_999_compress)(
        data->bytes, data->size, packed->bytes, &packed_size, scratch(LZO1X_999_MEM_COMPRESS, 1));
    packed->size = packed_size;
    assert_lzo_agrees(packed, data->size, true);
    for (uint64_t trial = 0; trial < 50; trial++) {
        struct blob *spoilt = blob_of(packed->bytes, packed->size);
        spoilt->bytes[hash_number(trial, 1) % spoilt->size] = (uint8_t)hash_number(trial, 2);
        assert_lzo_agrees(spoilt, data->size + 1000, false);
    }
}
