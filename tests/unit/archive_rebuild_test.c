/* Rebuilding archives: what holds for all kinds, then each kind's own rules. */
#include "base/hash.h"
#include "generators/fonts.h"
#include "generators/packers.h"
#include "loader_rules/rules.h"
#include "support/rebuilt_archive.h"
#include "support/test.h"

enum {
    MEMBER_COUNT = 6
};

#define THREE_FILES                                                                                \
    FILES({"A1.DATA", noise(64, 1)}, {"A2.DATA", noise(96, 2)}, {"A3.DATA", noise(32, 3)})

static struct blob *rebuilt_soundly(const struct blob *archive,
                                    const struct replacement *replacements)
{
    struct rebuilt result = rebuild_archive(archive, replacements);
    ck_assert_msg(result.file, "%s", result.error.cause);
    struct verdict verdict = rules_check(result.file->bytes, result.file->size);
    ck_assert_str_eq(verdict.fault, "");
    ck_assert_uint_gt(verdict.files, 0);
    return result.file;
}

static void assert_refused(struct rebuilt result, const char *cause, int64_t member)
{
    ck_assert_ptr_null(result.file);
    assert_has(result.error.cause, cause);
    ck_assert_int_eq(result.refused_member, member);
}

TEST_TIMES(no_change_gives_the_same_bytes, KIND_COUNT)
{
    struct blob *archive = write_archive((enum archive_kind)each, THREE_FILES);
    assert_same_bytes(rebuilt_soundly(archive, REPLACE({0})), archive);
    assert_same_bytes(rebuilt_soundly(archive, REPLACE({1, members_of(archive)[1].data})), archive);
}

static struct blob *random_member(enum archive_kind kind, uint64_t seed)
{
    uint64_t lot = hash_number(0, seed);
    size_t size = lot % 5 == 0 ? 0 : (lot >> 8) % (lot % 7 == 0 ? 9000 : 200);
    return noise(kind >= KIND_RETRO ? round_up(size, 32) : size, seed);
}

/* Each result is the next round's original, so odd layouts are rebuilt too. */
TEST_TIMES(random_changes_read_back_and_leave_the_rest_alone, KIND_COUNT)
{
    enum archive_kind kind = (enum archive_kind)each;
    struct file files[MEMBER_COUNT + 1] = {0};
    for (size_t i = 0; i < MEMBER_COUNT; i++)
        files[i] = (struct file){format("A%zu.DATA", i), noise(32 * i + 32, i)};
    struct blob *archive = write_archive(kind, files);
    for (uint64_t round = 0; round < 40; round++) {
        const struct stored_member *before = members_of(archive);
        const struct blob *wanted[MEMBER_COUNT];
        struct replacement replacements[MEMBER_COUNT + 1] = {0};
        size_t count = 0;
        for (uint32_t i = 0; i < MEMBER_COUNT; i++) {
            bool changes = hash_number(round, i) % 3 == 0;
            wanted[i] = changes ? random_member(kind, round * MEMBER_COUNT + i) : before[i].data;
            if (changes)
                replacements[count++] = (struct replacement){i, wanted[i]};
        }
        archive = rebuilt_soundly(archive, replacements);
        const struct stored_member *after = members_of(archive);
        for (size_t i = 0; i < MEMBER_COUNT; i++) {
            ck_assert_str_eq(after[i].name, before[i].name);
            assert_same_bytes(after[i].data, wanted[i]);
        }
    }
}

static bool has_member(const struct stored_member *members, const struct stored_member *wanted)
{
    for (; members->data; members++)
        if (members->data->size == wanted->data->size &&
            (wanted->data->size == 0 ||
             memcmp(members->data->bytes, wanted->data->bytes, wanted->data->size) == 0))
            return true;
    return false;
}

/* Many spoilt tables still read, with members that overlap or lie in odd places. */
TEST_TIMES(a_spoilt_table_is_refused_or_loses_no_member, KIND_COUNT)
{
    const struct blob *sound = write_archive((enum archive_kind)each, THREE_FILES);
    uint64_t table_end = members_of(sound)[0].offset;
    unsigned rebuilt = 0;
    for (uint64_t trial = 0; trial < 150; trial++) {
        uint64_t lot = hash_number((uint64_t)each, trial);
        struct blob *spoilt = blob_of(sound->bytes, sound->size);
        spoilt->bytes[lot % table_end] = lot >> 32 & 1 ? 0 : (uint8_t)(lot >> 56);
        if (!is_sound_archive(spoilt))
            continue;
        struct blob *file = rebuild_archive(spoilt, REPLACE({0, noise(160, trial)})).file;
        if (!file)
            continue;
        const struct stored_member *after = members_of(file);
        struct stored_member *wanted = members_of(spoilt);
        for (wanted->data = noise(160, trial); wanted->data; wanted++)
            ck_assert_msg(has_member(after, wanted), "trial %d loses %s", (int)trial, wanted->name);
        rebuilt++;
    }
    ck_assert_uint_gt(rebuilt, 5);
}

TEST_TIMES(growing_and_shrinking_again_leaves_no_slack, KIND_COUNT)
{
    struct blob *archive = write_archive((enum archive_kind)each, THREE_FILES);
    struct blob *grown = rebuilt_soundly(archive, REPLACE({0, noise(5003, 9)}));
    ck_assert_uint_ge(grown->size, archive->size + 4500);
    struct blob *shrunk = rebuilt_soundly(grown, REPLACE({0, members_of(archive)[0].data}));
    ck_assert_uint_lt(shrunk->size, archive->size + 0x2000);
    /* Only these keep whatever alignment a member happens to have. */
    if (each < KIND_SARC || each > KIND_DARC)
        ck_assert_uint_le(shrunk->size, archive->size + 0x20);
}

TEST(members_that_share_or_overlap_a_changed_range_keep_their_bytes)
{
    const struct blob *shared = BLOB("0123456789");
    struct blob *big =
        write_big("BIGF", FILES({"a", shared}, {"b", shared}, {"c", shared}, {"d", BLOB("end")}));
    patch(big, 36, 4, load_u32be(big->bytes + 36) + 7); /* c is 789e */
    patch(big, 40, 4, 4);
    const char *const old[] = {"0123456789", "0123456789", "789e", "end"};
    for (uint32_t changed = 0; changed < COUNT_OF(old); changed++) {
        const struct stored_member *after =
            members_of(rebuilt_soundly(big, REPLACE({changed, BLOB("new")})));
        for (uint32_t i = 0; i < COUNT_OF(old); i++) {
            const char *wanted = i == changed ? "new" : old[i];
            assert_same_bytes(after[i].data, blob_of(wanted, strlen(wanted)));
        }
    }
}

TEST(a_member_that_covers_the_table_is_refused)
{
    struct blob *big = write_big("BIGF", THREE_FILES);
    patch(big, 16, 4, 8);
    assert_refused(rebuild_archive(big, REPLACE({1, BLOB("x")})), "overlaps", -1);
}

TEST(an_empty_member_without_a_place_gets_one)
{
    struct blob *big = write_big("BIGF", FILES({"a", BLOB("")}, {"b", BLOB("kept")}));
    patch(big, 16, 4, 0);
    const struct stored_member *after = members_of(rebuilt_soundly(big, REPLACE({0, BLOB("new")})));
    assert_same_bytes(after[0].data, BLOB("new"));
    assert_same_bytes(after[1].data, BLOB("kept"));
}

TEST(a_big_keeps_the_order_of_its_size_its_alignment_and_unknown_bytes)
{
    struct blob *big = write_big(
        "BIG4", FILES({"abc", BLOB("onespare")}, {"def", BLOB("two")}, {"ghi", BLOB("")}));
    patch(big, 20, 4, 3);
    big->order = LITTLE;
    patch(big, 4, 4, here(big));
    struct blob *rebuilt = rebuilt_soundly(big, REPLACE({0, BLOB("longer")}));
    ck_assert_uint_eq(load_u32le(rebuilt->bytes + 4), rebuilt->size);
    ck_assert_uint_eq(members_of(rebuilt)[1].offset % 4, 0);
    ck_assert_mem_eq(rebuilt->bytes + rebuilt->size - 8, "sparetwo", 8);
}

TEST(a_field_that_would_overflow_is_refused_with_its_limit)
{
    assert_refused(rebuild_archive(write_big(NULL, THREE_FILES),
                                   REPLACE({0, BLOB("x")}, {1, BLOB(""), .zeros = 1 << 24})),
                   "limit is 16777215", 1);
    assert_refused(rebuild_archive(write_mix(MIX_DIGEST, THREE_FILES),
                                   REPLACE({2, BLOB(""), .zeros = UINT32_MAX})),
                   "limit is 4294967295", 2);
}

TEST(an_unsorted_mix_is_sorted_and_keeps_its_key)
{
    struct blob *mix = write_mix(MIX_ENCRYPTED | MIX_DIGEST,
                                 FILES({"VCR.FNT", BLOB("1")}, {"GAME.FNT", BLOB("2")}));
    struct rebuilt result = rebuild_archive(mix, REPLACE({0, BLOB("one")}));
    assert_has(result.warnings, "is now sorted");
    ck_assert_mem_eq(result.file->bytes, mix->bytes, 84);
    const struct stored_member *after = members_of(rebuilt_soundly(mix, REPLACE({0, BLOB("one")})));
    ck_assert_str_eq(after[1].name, "VCR.FNT");
    assert_same_bytes(after[1].data, BLOB("one"));
}

TEST(a_protected_mix_is_refused_and_an_overstated_body_is_corrected)
{
    struct blob *mix = write_mix(MIX_SORTED, THREE_FILES);
    patch(mix, 2, 4, 192 + 2);
    rebuilt_soundly(mix, REPLACE({0, BLOB("x")}));
    patch(mix, 2, 4, 10);
    assert_refused(rebuild_archive(mix, REPLACE({0, BLOB("x")})), "protected", -1);
}

TEST(a_mix_with_one_id_twice_gets_a_warning)
{
    struct blob *mix = write_mix(0, FILES({"VCR.FNT", BLOB("1")}, {"VCR.FNT", BLOB("2")}));
    assert_has(rebuild_archive(mix, REPLACE({1, BLOB("x")})).warnings, "have the id 5CF8D4F2");
}

static const struct file *many_files(size_t count)
{
    struct file *files = scratch(count + 1, sizeof *files);
    const struct blob *data = BLOB("x");
    for (size_t i = 0; i < count; i++)
        files[i] = (struct file){format("%zu", i), data};
    return files;
}

TEST(more_members_than_a_game_counts_are_refused)
{
    assert_refused(rebuild_archive(write_mix(0, many_files(0x8000)), REPLACE({0, BLOB("y")})),
                   "limit is 32767", -1);
    assert_refused(rebuild_archive(write_sarc(BIG, many_files(0x4000)), REPLACE({0, BLOB("y")})),
                   "limit is 16383", -1);
}

TEST(a_big_endian_pak_must_stay_recognisable)
{
    /* The directory takes 0x100 bytes, which read the other way round is 64 KiB. */
    struct blob *pak =
        write_westwood_pak(PAK_ZERO, BIG, FILES({format("%0243d.FNT", 1), BLOB("data")}));
    rebuilt_soundly(pak, REPLACE({0, noise(0xFEFF, 1)}));
    assert_refused(rebuild_archive(pak, REPLACE({0, noise(0xFF00, 1)})), "limit is 65535", 0);
}

TEST(fonts_are_aligned_for_the_gpu_and_others_keep_their_alignment)
{
    const struct blob *font =
        write_nintendo_font(face_sample(), (struct nintendo_style){"CFNT", CTR, 8, 1, 32});
    struct blob *sarc = write_sarc(BIG, FILES({"a", BLOB("1")}, {"b", BLOB("2")}, {"c", font}));
    struct rebuilt result = rebuild_archive(sarc, REPLACE({1, font, .is_font = true}));
    ck_assert_uint_eq(members_of(result.file)[1].offset, 0x4000);
    ck_assert_uint_eq(members_of(result.file)[2].offset, 0x6000);
    assert_has(result.warnings, "resource size table");
    assert_has(result.warnings, "add 8192 ");
    struct blob *darc = rebuilt_soundly(write_darc(THREE_FILES), REPLACE({2, font, true}));
    ck_assert_uint_eq(members_of(darc)[2].offset % 0x80, 0);
}

TEST(a_darcs_trailer_is_kept_with_a_warning)
{
    const struct blob *trailer = noise(32, 7);
    struct rebuilt result =
        rebuild_archive(with_prefix(write_darc(THREE_FILES), trailer), REPLACE({2, BLOB("x")}));
    assert_has(result.warnings, "the 32 bytes behind");
    ck_assert_uint_eq(load_u32le(result.file->bytes + 0x0C), result.file->size - 32);
    ck_assert_mem_eq(result.file->bytes + result.file->size - 32, trailer->bytes, 32);
}

TEST(a_rarc_keeps_its_parts_and_flags_true)
{
    struct blob *rarc = write_rarc(BIG, FILES({"a", pack_yaz0(BLOB("x"))}, {"b", noise(64, 1)}));
    rarc->bytes[0x60 + 20 + 4] = 0x21; /* b goes to audio memory */
    patch(rarc, 0x14, 4, 32);
    patch(rarc, 0x18, 4, 64);
    struct blob *rebuilt = rebuilt_soundly(rarc, REPLACE({0, noise(100, 2)}, {1, BLOB("y")}));
    ck_assert_uint_eq(load_u32be(rebuilt->bytes + 0x14), 128);
    ck_assert_uint_eq(load_u32be(rebuilt->bytes + 0x18), 32);
    ck_assert_uint_eq(rebuilt->bytes[0x60 + 4], 0x11);
    ck_assert_uint_eq(rebuilt_soundly(rarc, REPLACE({0, pack_yaz0(noise(50, 1))}))->bytes[0x64],
                      0x95);
}

static struct blob *padded_rom(struct blob *rom, size_t size)
{
    while (rom->size < size)
        put_number(rom, 1, 0xFF);
    seal_ds_rom(rom);
    return rom;
}

TEST(a_padded_rom_keeps_its_size_and_signature_until_the_cartridge_is_full)
{
    struct blob *rom = write_ds_rom(THREE_FILES);
    const struct blob *signature = with_prefix(BLOB("ac\1\0"), noise(0x84, 1));
    put_blob(rom, signature);
    put_text(rom, "a note of the mastering tool");
    padded_rom(rom, 0x20000);
    for (size_t size = 0x10000; size <= 0x20000; size *= 2) {
        struct blob *rebuilt = rebuilt_soundly(rom, REPLACE({2, noise(size + 1, 1)}));
        const uint8_t *used_end = rebuilt->bytes + load_u32le(rebuilt->bytes + 0x80);
        ck_assert_uint_eq(rebuilt->size, 2 * size);
        ck_assert_uint_eq(rebuilt->bytes[0x14], size == 0x20000);
        ck_assert_mem_eq(used_end, signature->bytes, signature->size);
        ck_assert_mem_eq(used_end + signature->size, "a note of the mastering tool\xFF", 29);
    }
    assert_has(rebuild_archive(rom, REPLACE({2, noise(0x20000, 1)})).warnings, "of 256 KiB");
    assert_refused(rebuild_archive(rom, REPLACE({1, BLOB(""), .zeros = 512 << 20})), "512 MiB", 1);
}

TEST(the_dsi_area_moves_by_whole_units)
{
    struct blob *rom = write_ds_rom(THREE_FILES);
    rom->bytes[0x12] = 2;
    rom->bytes[0x14] = 3;
    patch(rom, 0x90, 4, 0x00010001);
    patch(rom, 0x1C0, 4, 0x83000);
    patch(rom, 0x1CC, 4, 8);
    patch(rom, 0x210, 4, 0x83008);
    put_text(padded_rom(rom, 0x83000), "DSi code");
    for (uint32_t units = 1; units <= 2; units++) {
        const struct replacement *change = REPLACE({0, noise(0x70000 * (size_t)units, 1)});
        struct blob *rebuilt = rebuilt_soundly(rom, change);
        ck_assert_uint_eq(load_u32le(rebuilt->bytes + 0x90), 0x00010001 * (size_t)units);
        ck_assert_uint_eq(load_u32le(rebuilt->bytes + 0x1C0), 0x80000 * units + 0x3000);
        ck_assert_uint_eq(load_u32le(rebuilt->bytes + 0x210), rebuilt->size);
        ck_assert_mem_eq(rebuilt->bytes + 0x80000 * (size_t)units + 0x3000, "DSi code", 8);
        assert_has(rebuild_archive(rom, change).warnings, "DSi");
    }
    size_t extents = load_u32le(rom->bytes + 0x48);
    patch(rom, extents + 16, 8, 0x0008300800083000);
    assert_refused(rebuild_archive(rom, REPLACE({0, BLOB("x")})), "DSi's own area", -1);
}

TEST(a_used_size_that_was_too_small_does_not_take_in_the_padding)
{
    struct blob *rom = write_ds_rom(THREE_FILES);
    size_t used = rom->size;
    patch(rom, 0x80, 4, 0);
    struct blob *rebuilt = rebuilt_soundly(padded_rom(rom, 0x20000), REPLACE({2, noise(64, 1)}));
    ck_assert_uint_eq(rebuilt->size, 0x20000);
    ck_assert_uint_eq(load_u32le(rebuilt->bytes + 0x80), used + 32);
}

TEST(an_overlay_must_keep_its_size)
{
    struct blob *rom = write_ds_rom(FILES({NULL, BLOB("code")}, {"file", BLOB("data")}));
    assert_same_bytes(members_of(rebuilt_soundly(rom, REPLACE({1, BLOB("edit")})))[1].data,
                      BLOB("edit"));
    assert_refused(rebuild_archive(rom, REPLACE({1, BLOB("more code")})), "is an overlay", 1);
}

TEST_TIMES(every_copy_of_a_retro_resource_is_replaced, 2)
{
    const struct blob *old = noise(100, 1);
    struct blob *pak = write_retro_pak(
        each ? RETRO_FLAT_WIDE : RETRO_FLAT, RETRO_LZO,
        FILES({"A.DATA", old}, {"A.STRG", BLOB("text")}, {"A.DATA", old}, {"B.DATA", old}));
    const struct blob *new = noise(4000, 2);
    struct blob *rebuilt = rebuilt_soundly(pak, REPLACE({0, new, .is_plain = true}));
    ck_assert_uint_eq(rebuilt->size, pak->size + 2 * (4000 - members_of(pak)[0].data->size));
    given("a.pak", rebuilt);
    const char *zeros = each ? "000000000000000" : "0000000";
    assert_same_bytes(bytes_of(format("a.pak/%sA.DATA", zeros)), new);
    assert_same_bytes(bytes_of(format("a.pak/%sB.DATA", zeros)), old);
    ck_assert_str_eq(text_of(format("a.pak/%sA.STRG", zeros)), "text");
}

TEST(a_retro_pak_is_refused_beyond_its_limits_or_if_sectioned)
{
    struct blob *pak = write_archive(KIND_RETRO, THREE_FILES);
    rebuilt_soundly(pak, REPLACE({1, BLOB(""), .zeros = (4 << 20) - 32}));
    assert_refused(rebuild_archive(pak, REPLACE({1, BLOB(""), .zeros = (4 << 20) - 31})), "4 MiB",
                   1);
    struct file files[71] = {0};
    for (size_t i = 0; i < 70; i++)
        files[i] = (struct file){"A.DATA", BLOB("copy")};
    assert_refused(
        rebuild_archive(write_archive(KIND_RETRO, files), REPLACE({0, BLOB(""), .zeros = 4000000})),
        "256 MiB", 0);
    assert_refused(
        rebuild_archive(write_retro_pak(RETRO_SECTIONED, RETRO_STORED, THREE_FILES), REPLACE({0})),
        "sectioned", -1);
}
