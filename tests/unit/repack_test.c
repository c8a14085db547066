/* Putting compression back. The rule checker's decoders judge the result, and are tested here. */
#include <zstd.h>

#include "base/patchwork.h"
#include "formats/rebuild/repack.h"
#include "generators/archives.h"
#include "generators/packers.h"
#include "loader_rules/rules.h"
#include "support/test.h"

struct outcome {
    struct blob *file; /* NULL if it was refused */
    bool is_plain;
    bool has_warning;
    struct error error;
};

static struct source *source_of(const struct blob *data)
{
    struct error error = {0};
    struct buffer bytes = {0};
    buffer_append(&bytes, data->bytes, data->size);
    return source_from_buffer(&bytes, &error);
}

static struct outcome repack_member(const struct blob *original, const struct codec *codec,
                                    const struct blob *content)
{
    struct outcome outcome = {0};
    struct unknown_file file = {.stored = source_of(original),
                                .name = "file",
                                .codec = codec,
                                .cache = cache_create(MIB),
                                .most_unpacked = UINT64_MAX};
    struct identity identity;
    struct messages warnings = {0};
    ck_assert_msg(identify(&file, &identity, &outcome.error), "%s", outcome.error.cause);
    struct repack repack = {.identity = &identity,
                            .content = source_of(content),
                            .warnings = &warnings,
                            .error = &outcome.error};
    if (repack_file(&repack)) {
        outcome.file = blob_zeros(repack.file->size);
        ck_assert(
            source_read(repack.file, 0, outcome.file->bytes, repack.file->size, &outcome.error));
    }
    outcome.is_plain = repack.is_plain;
    outcome.has_warning = warnings.count > 0;
    messages_free(&warnings);
    source_release(repack.file);
    source_release(repack.content);
    source_release(identity.content);
    source_release(file.stored);
    cache_destroy(file.cache);
    return outcome;
}

static struct blob *repacked(const struct blob *original, const struct blob *content)
{
    struct outcome outcome = repack_member(original, NULL, content);
    ck_assert_msg(outcome.file && !outcome.is_plain, "%s", outcome.error.cause);
    return outcome.file;
}

static struct blob *archive_of(size_t size, uint64_t seed)
{
    return write_big("BIGF", FILES({"member", mixed_data(size, seed)}));
}

static struct blob *with_size(enum byte_order order, size_t size, const struct blob *packed)
{
    struct blob *out = blob_new(order);
    put_number(out, 4, (int64_t)size);
    put_blob(out, packed);
    return out;
}

static struct blob *wrapped(int form, const struct blob *data)
{
    struct blob *forms[] = {
        pack_yaz0(data),
        pack_ea(data, 0x10),
        pack_ea(data, 0x91),
        pack_nintendo_lz(data, 0x10),
        pack_nintendo_lz(data, 0x11),
        with_size(LITTLE, data->size << 8 | 0x13, pack_nintendo_lz(data, 0x11)),
        pack_imd5(with_prefix(BLOB("LZ77"), pack_nintendo_lz(data, 0x10))),
        pack_zstd(data),
        with_size(LITTLE, data->size, pack_zstd(data)),
        pack_gzip(data),
        with_size(BIG, data->size, pack_zlib(data)),
        with_size(LITTLE, data->size, pack_zlib(data)),
        pack_gzip(pack_yaz0(data)),
    };
    return forms[form];
}

enum {
    FORMS = 13
};

/* The checker hands this rule the content that its own decoders give. */
static const struct blob *expected_content;
static int contents_seen;

static bool claims_content(const struct subject *file)
{
    return holds_tag(file, 0, "TEST");
}

static void check_content(struct subject *file)
{
    contents_seen += expected_content && file->size == expected_content->size &&
                     memcmp(file->bytes, expected_content->bytes, file->size) == 0;
}

RULES(repacked_content, claims_content, check_content)

TEST_TIMES(each_form_holds_the_new_content_by_the_rules, FORMS)
{
    const struct blob *original = wrapped(each, archive_of(3000, 1));
    expected_content = with_prefix(BLOB("TEST"), mixed_data(300000, (uint64_t)each));
    contents_seen = 0;
    const struct blob *file = repacked(original, expected_content);
    struct verdict verdict = rules_check(file->bytes, file->size);
    ck_assert_str_eq(verdict.fault, "");
    ck_assert_int_eq(contents_seen, 1);
    ck_assert_uint_lt(file->size, expected_content->size);
    const struct blob *again = repacked(original, expected_content);
    assert_same_bytes(again, file);
    expected_content = NULL;
}

TEST_TIMES(each_form_keeps_its_layers_and_unchanged_content_its_bytes, FORMS)
{
    const struct blob *content = archive_of(3000, 1);
    struct blob *original = wrapped(each, content);
    given("old", original);
    given("new", repacked(original, archive_of(9000, 2)));
    assert_same_bytes(bytes_of("new/member"), mixed_data(9000, 2));
    const char *layers = strstr(text_of("old/.archive.txt"), "compression: ");
    assert_has(text_of("new/.archive.txt"), format("%.*s", (int)strcspn(layers, "\n") + 1, layers));
    assert_same_bytes(repacked(original, content), original);
}

TEST(unchanged_content_keeps_even_a_stream_that_has_no_packer)
{
    const struct blob *content = archive_of(3000, 1);
    const struct blob *original = with_prefix(pack_ea(content, 0x30), BLOB("padding"));
    assert_same_bytes(repacked(original, content), original);
}

TEST_TIMES(content_of_any_small_size_and_long_runs_come_back, 3)
{
    static const int forms[] = {0, 1, 4};
    const struct blob *original = wrapped(forms[each], archive_of(100, 1));
    for (size_t size = 13; size < 200000; size += size < 300 ? 1 : size) {
        const struct blob *contents[] = {blob_zeros(size), noise(size, size)};
        for (size_t i = 0; i < COUNT_OF(contents); i++) {
            expected_content = with_prefix(BLOB("TEST"), contents[i]);
            contents_seen = 0;
            const struct blob *file = repacked(original, expected_content);
            struct verdict verdict = rules_check(file->bytes, file->size);
            ck_assert_msg(contents_seen == 1 && !verdict.fault[0], "%zu: %s", size, verdict.fault);
        }
    }
    expected_content = NULL;
}

TEST(header_fields_are_kept_or_follow_the_content)
{
    const struct blob *old = archive_of(3000, 1);
    const struct blob *new = archive_of(5000, 2);
    struct blob *aligned = pack_yaz0(old);
    patch(aligned, 8, 4, 0x2000);
    ck_assert_uint_eq(load_u32be(repacked(aligned, new)->bytes + 8), 0x2000);

    const struct blob *roomy =
        with_size(LITTLE, (old->size + 9) << 8 | 0x13, pack_nintendo_lz(old, 0x11));
    ck_assert_uint_eq(load_u32le(repacked(roomy, new)->bytes), (new->size + 9) << 8 | 0x13);
    ck_assert_uint_eq(load_u32be(repacked(wrapped(10, old), new)->bytes), new->size);
    ck_assert_uint_eq(load_u32le(repacked(wrapped(11, old), new)->bytes), new->size);

    struct blob *counted = pack_ea(old, 0x91);
    patch(counted, 2, 4, here(counted));
    const struct blob *file = repacked(counted, new);
    ck_assert_uint_eq(load_u32be(file->bytes + 2), file->size);

    const struct blob *plain = pack_gzip(old);
    const struct blob *header = blob_hex("1F 8B 08 08 01020304 00 03  61 2E 62 00");
    const struct blob *named = with_prefix(header, blob_of(plain->bytes + 10, plain->size - 10));
    ck_assert_mem_eq(repacked(named, new)->bytes, header->bytes, header->size);
}

TEST(a_tightly_packed_original_gets_more_effort)
{
    struct blob *text = blob_new(LITTLE);
    for (unsigned i = 0; i < 4000; i++)
        put_text(text, format("glyph %u is %u wide\n", i * 7, i * i % 13));
    struct blob *content = write_big("BIGF", FILES({"member", text}));
    struct blob *original = blob_zeros(content->size);
    original->size =
        ZSTD_compress(original->bytes, original->size, content->bytes, content->size, 19);
    ck_assert_uint_gt(pack_zstd(content)->size, original->size * 11 / 10);
    content->bytes[content->size - 2]++;
    ck_assert_uint_le(repacked(original, content)->size, original->size * 102 / 100);
}

TEST(what_cannot_be_packed_is_refused_by_name)
{
    const struct blob *old = archive_of(3000, 1);
    const struct blob *large = blob_zeros(16 * MIB);
    const struct {
        const struct blob *original;
        const struct blob *content;
        const char *message;
    } cases[] = {
        {pack_ea(old, 0x30), BLOB("new"),
         "EA Huffman is unsupported: glyphfs cannot pack it; copy"},
        {pack_gzip(pack_ea(old, 0x46)), BLOB("new"), "EA B-tree is unsupported"},
        {with_size(BIG, 77, pack_zlib(old)), BLOB("new"), "zlib is unsupported: the four bytes"},
        {pack_ea(old, 0x10), large, "RefPack is over a limit"},
        {pack_nintendo_lz(old, 0x11), large, "less than 16 MiB"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct outcome outcome = repack_member(cases[i].original, NULL, cases[i].content);
        struct error_text text = error_describe(&outcome.error);
        ck_assert_ptr_null(outcome.file);
        assert_has(text.line, cases[i].message);
    }
}

TEST(a_retro_member_is_left_plain_and_says_so)
{
    const struct blob *old = archive_of(3000, 1);
    const struct blob *original = with_size(BIG, old->size, pack_lzo_segments(old));
    struct outcome outcome = repack_member(original, &codec_retro, BLOB("new"));
    ck_assert(outcome.is_plain && outcome.has_warning);
    ck_assert_str_eq((const char *)outcome.file->bytes, "new");
    outcome = repack_member(original, &codec_retro, old);
    ck_assert(!outcome.is_plain);
    assert_same_bytes(outcome.file, original);
}

static struct blob *spoilt_at(struct blob *file, size_t at)
{
    file->bytes[at] ^= 1;
    return file;
}

static struct blob *cut(struct blob *file, size_t count)
{
    file->size -= count;
    return file;
}

TEST(the_checker_fails_on_spoilt_streams)
{
    const struct blob *data = mixed_data(3000, 1);
    const struct {
        const struct blob *file;
        const char *fault;
    } cases[] = {
        {blob_hex("59617A30 00000007 00000000 00000000  C0 41 42 40 01"), "passes the stated size"},
        {blob_hex("59617A30 00000008 00000000 00000000  C0 41 42 40 02"), "before the output"},
        {blob_hex("59617A30 00000008 00000003 00000000  C0 41 42 40 01"), "alignment"},
        {cut(pack_yaz0(data), 1), "ends too early"},
        {blob_hex("10 130000  40 41 F0 00"), "distance 1"},
        {blob_hex("10 130000  20 41 42 F0 01"), "passes the stated size"},
        {with_prefix(blob_hex("13 010000"), pack_nintendo_lz(data, 0x11)), "too little room"},
        {blob_hex("10 FB 000007  0A 01 41 42"), "ends too early"},
        {blob_hex("10 FB 000009  0A 01 41 42 FC"), "too short"},
        {spoilt_at(pack_imd5(data), 100), "digest is stale"},
        {spoilt_at(pack_imd5(data), 7), "size is wrong"},
        {with_prefix(pack_zstd(data), pack_zstd(data)), "exactly one frame"},
        {blob_hex("28B52FFD 00 38  090000 41"), "does not state its size"},
        {with_size(LITTLE, 77, pack_zstd(data)), "prefix is not the size"},
        {spoilt_at(pack_gzip(data), 40), "does not unpack"},
        {with_size(BIG, 77, pack_zlib(data)), "prefix is not the size"},
        {pack_gzip(cut(pack_yaz0(data), 1)), "Yaz0"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct verdict verdict = rules_check(cases[i].file->bytes, cases[i].file->size);
        ck_assert_msg(strstr(verdict.fault, cases[i].fault), "case %zu: '%s'", i, verdict.fault);
    }
}
