/* The file systems of cartridges and discs. ISO 9660's own variants are in iso_test.c. */
#include <errno.h>

#include "base/stats.h"
#include "generators/images.h"
#include "generators/packers.h"
#include "support/test.h"

enum image_kind {
    NARC,
    UTILITY,
    DS_ROM,
    RARC,
    CRAR,
    GAMECUBE,
    ISO,
    BARE_ROMFS,
    ROMFS,
    HOMEBREW,
    NCCH,
    IMAGE_COUNT
};

static struct blob *write_image(int kind, const struct file *files)
{
    switch ((enum image_kind)kind) {
    case NARC:
        return write_narc(files);
    case UTILITY:
        return write_utility(files);
    case DS_ROM:
        return write_ds_rom(files);
    case RARC:
        return write_rarc(BIG, files);
    case CRAR:
        return write_rarc(LITTLE, files);
    case GAMECUBE:
        return write_gamecube_disc(files);
    case ISO:
        return write_iso(ISO_JOLIET, files);
    case BARE_ROMFS:
        return write_bare_romfs(files);
    case ROMFS:
        return write_romfs(files);
    case HOMEBREW:
        return write_3dsx(write_bare_romfs(files));
    default:
        return write_ncch(write_romfs(files));
    }
}

TEST_TIMES(files_are_found_at_their_paths, IMAGE_COUNT)
{
    const struct file *files =
        FILES({"top.txt", BLOB("top")}, {"a/b/deep", noise(5000, 1)}, {"a/empty", BLOB("")},
              {"\xE6\x97\xA5/\xF0\x9F\x98\x80", BLOB("wide")}, {"a/c/deep", BLOB("other")});
    given("image", write_image(each, files));
    for (const struct file *file = files; file->data; file++)
        assert_same_bytes(bytes_of(format("image/%s", file->name)), file->data);
    ck_assert_uint_eq(strlen(names_in("image/a")), strlen("b|c|empty"));
    assert_has(text_of("image/.archive.txt"), "\nmembers: 5\n");
    ck_assert_int_eq(errno_of("image/error.txt"), ENOENT);
}

TEST_TIMES(an_image_without_files_stays_a_plain_file, IMAGE_COUNT)
{
    given("image", write_image(each, FILES({0})));
    ck_assert(S_ISREG(stat_of("image").st_mode));
}

static uint64_t bytes_read_to_enter(int kind, size_t count)
{
    struct file *files = scratch(count + 1, sizeof *files);
    const struct blob *empty = BLOB("");
    for (size_t i = 0; i < count; i++)
        files[i] = (struct file){format("%zu/%05zu", i / 200, i), empty};
    const char *name = format("%zu", count);
    given(name, write_image(kind, files));
    uint64_t before = stats_get(COUNTER_BYTES_READ);
    ck_assert_int_eq(errno_of(format("%s/%s", name, files[count - 1].name)), 0);
    ck_assert_int_eq(errno_of(format("%s/error.txt", name)), ENOENT);
    return stats_get(COUNTER_BYTES_READ) - before;
}

static const enum image_kind table_kinds[] = {DS_ROM, RARC, GAMECUBE, ISO, ROMFS};

TEST_EACH(reading_grows_in_step_with_the_files, table_kinds)
{
    int kind = (int)table_kinds[each];
    uint64_t few = bytes_read_to_enter(kind, 2000);
    ck_assert_uint_le(bytes_read_to_enter(kind, 20000), 12 * few);
}

static void assert_error(const struct blob *image, const char *cause)
{
    static int count;
    const char *name = format("spoilt%d", count++);
    given(name, image);
    assert_has(text_of(format("%s/error.txt", name)), cause);
}

static struct blob *patched(struct blob *image, size_t at, unsigned size, int64_t value)
{
    patch(image, at, size, value);
    return image;
}

TEST(links_that_loop_or_lead_nowhere_are_reported)
{
    const struct file *files = FILES({"f", BLOB("1")}, {"d/g", BLOB("2")});
    assert_error(patched(write_utility(files), 0x24, 2, 0xF000), "loops back");
    assert_error(patched(write_utility(files), 0x24, 2, 0xF100), "outside the name table");
    assert_error(patched(write_utility(files), 0x1C, 2, 7), "only 2");
    assert_error(patched(write_rarc(BIG, files), 0x60 + 20 + 8, 4, 0), "loops back");
    assert_error(patched(write_rarc(BIG, files), 0x60 + 20 + 8, 4, 2), "only 2");
    assert_error(patched(write_rarc(BIG, files), 0x5A, 2, 100), "needs entry");
    assert_error(patched(write_bare_romfs(files), 0x2C + 0x18 + 4, 4, 0x18), "loops back");
    assert_error(patched(write_bare_romfs(files), 0x2C + 0x0C, 4, 0x1000), "outside its table");
    assert_error(patched(write_iso(0, files), 18 * 2048 + 68 + 2, 4, 18), "loops back");
    ck_assert_str_eq(text_of("spoilt0/f"), "1");
}

TEST(ds_files_without_names_go_by_their_ids)
{
    given("rom", write_ds_rom(FILES({NULL, BLOB("a")}, {"name", BLOB("b")}, {NULL, BLOB("c")})));
    ck_assert_str_eq(names_in("rom"), "name|0|1|.archive.txt");
    ck_assert_str_eq(text_of("rom/1"), "c");
    assert_has(text_of("rom/.archive.txt"), "title: GLYPH QUEST\ngame_code: GLYP\n");
    struct blob *narc =
        write_narc(FILES({NULL, pack_nintendo_lz(write_narc(FILES({NULL, BLOB("in")})), 0x11)}));
    patch(narc, 4, 2, 0xFEFF); /* the order mark, swapped */
    patch(narc, 0x2C, 4, 4);   /* the root's list, as Nintendo's tool has it */
    given("narc", narc);
    ck_assert_str_eq(text_of("narc/0/0"), "in");
}

TEST_TIMES(a_ds_rom_needs_one_of_its_checksums, 3)
{
    struct blob *rom = write_ds_rom(FILES({"name", BLOB("x")}));
    patch(rom, 0x15C, 2, each == 0 ? 0xCF56 : 0);
    rom->bytes[0]++;
    if (each == 1)
        seal_ds_rom(rom);
    given("rom", rom);
    ck_assert_int_eq(S_ISDIR(stat_of("rom").st_mode), each < 2);
}

TEST(gamecube_names_may_be_shift_jis)
{
    given("disc",
          write_gamecube_disc(FILES({"\x95\x5C\x8E\xA6/\xB1", BLOB("1")}, {"a\x81", BLOB("2")})));
    ck_assert_str_eq(text_of("disc/\xE8\xA1\xA8\xE7\xA4\xBA/\xEF\xBD\xB1"), "1");
    ck_assert_str_eq(text_of("disc/a%81"), "2");
}

TEST_TIMES(a_disc_of_both_kinds_is_gamecubes_if_that_has_files, 2)
{
    struct blob *disc = write_iso(0, FILES({"ISO", BLOB("1")}));
    const struct blob *cube = write_gamecube_disc(each ? FILES({"CUBE", BLOB("2")}) : FILES({0}));
    memcpy(disc->bytes, cube->bytes, cube->size);
    given("disc", disc);
    ck_assert_str_eq(names_in("disc"), each ? "CUBE|.archive.txt" : "ISO|.archive.txt");
}

static struct blob *title(void)
{
    return write_ncch(write_romfs(FILES({"file", BLOB("text")})));
}

TEST(partitions_and_contents_go_by_their_numbers)
{
    given("card", write_ncsd(FILES({"0", title()}, {"7", title()})));
    ck_assert_str_eq(names_in("card"), "0|7|.archive.txt");
    ck_assert_str_eq(text_of("card/7/file"), "text");
    given("cia", write_cia(FILES({"0", write_ds_rom(FILES({"ds", BLOB("1")}))}, {"9", title()})));
    ck_assert_str_eq(text_of("cia/0/ds"), "1");
    ck_assert_str_eq(text_of("cia/9/file"), "text");
}

TEST(a_title_may_count_in_larger_units)
{
    struct blob *ncch = blob_of(title()->bytes, 0x200);
    put_zeros(ncch, 0x200);
    put_blob(ncch, write_romfs(FILES({"file", BLOB("text")})));
    given("title", patched(ncch, 0x18E, 1, 1));
    ck_assert_str_eq(text_of("title/file"), "text");
}

enum {
    CIA_METADATA = 0x20C0,
    CIA_RECORDS = CIA_METADATA + 0x140 + 0x9C4
};

TEST(a_content_that_is_absent_takes_no_room)
{
    struct blob *cia = write_cia(FILES({"0", BLOB("")}, {"1", title()}));
    cia->bytes[0x20] = 0x40;
    cia->bytes[CIA_RECORDS + 14] = 0x10;
    given("cia", cia);
    ck_assert_str_eq(names_in("cia"), "1|.archive.txt");
    ck_assert_str_eq(text_of("cia/1/file"), "text");
}

TEST_TIMES(the_metadata_may_have_any_kind_of_signature, 2)
{
    const struct blob *usual = write_cia(FILES({"0", title()}));
    int growth = each ? 0x100 : -0xC0;
    struct blob *cia = blob_of(usual->bytes, CIA_METADATA + 4);
    put_zeros(cia, each ? 0x23C : 0x7C);
    put_bytes(cia, usual->bytes + CIA_METADATA + 0x140, usual->size - CIA_METADATA - 0x140);
    cia->bytes[CIA_METADATA + 3] = each ? 3 : 5;
    patch(cia, 0x10, 4, (int64_t)load_u32le(cia->bytes + 0x10) + growth);
    given("cia", cia);
    ck_assert_str_eq(text_of("cia/0/file"), "text");
}

TEST(an_encrypted_title_gets_the_remedy_and_a_stale_flag_does_no_harm)
{
    given("stale", patched(title(), 0x18F, 1, 0));
    ck_assert_str_eq(text_of("stale/file"), "text");
    given("stale.cia", patched(write_cia(FILES({"0", title()})), CIA_RECORDS + 7, 1, 1));
    ck_assert_str_eq(names_in("stale.cia"), "0|.archive.txt");
    assert_error(write_ncch(noise(5000, 1)), "error: damaged");
    assert_error(patched(write_ncch(noise(5000, 1)), 0x18F, 1, 1), "dump it decrypted");
    assert_error(patched(write_cia(FILES({"0", noise(5000, 1)})), CIA_RECORDS + 7, 1, 1),
                 "dump it decrypted");
}

TEST(the_header_of_an_unpacked_game_is_a_plain_file)
{
    const struct file *files = FILES({"a", noise(0x8000, 0)});
    struct blob *ds = write_ds_rom(files);
    patch(ds, 0x40, 4, 0x10000);
    patch(ds, 0x48, 4, 0x11000);
    seal_ds_rom(ds);
    const struct blob *ncch = write_ncch(write_romfs(files));
    const struct blob *headers[] = {blob_of(ds->bytes, 0x200), blob_of(ds->bytes, 0x4000),
                                    blob_of(write_gamecube_disc(files)->bytes, 0x440),
                                    blob_of(ncch->bytes, 0x200),
                                    blob_of(write_ncsd(FILES({"0", ncch}))->bytes, 0x200)};
    for (size_t i = 0; i < COUNT_OF(headers); i++) {
        given(format("%zu.bin", i), headers[i]);
        assert_same_bytes(bytes_of(format("%zu.bin", i)), headers[i]);
    }
    given("cut.nds", blob_of(ds->bytes, 0x5000));
    assert_has(text_of("cut.nds/error.txt"), "damaged");
}
