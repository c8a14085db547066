/* The rule checker passes sound archives, and fails each one that is spoilt on purpose. */
#include "generators/fonts.h"
#include "loader_rules/rules.h"
#include "support/rebuilt_archive.h"
#include "support/test.h"

#define TWO_FILES FILES({"A1.DATA", noise(64, 1)}, {"A2.DATA", noise(64, 2)})

static const char *fault_of(const struct blob *file)
{
    return format("%s", rules_check(file->bytes, file->size).fault);
}

TEST_TIMES(a_sound_archive_passes_and_its_members_are_checked, KIND_COUNT)
{
    struct blob *inner = write_u8(TWO_FILES);
    const struct file *files = FILES({"A1.DATA", inner}, {"A2.DATA", inner});
    struct blob *archive = write_archive((enum archive_kind)each, files);
    ck_assert_str_eq(fault_of(archive), "");
    ck_assert_uint_eq(rules_check(archive->bytes, archive->size).files, 3);
    inner->bytes[0x0B] = 1;
    assert_has(fault_of(write_archive((enum archive_kind)each, files)), "node table's size");
}

/* Each adds an amount to one byte. */
static const struct {
    enum archive_kind kind;
    unsigned at;
    int amount;
    const char *fault;
} spoilings[] = {
    {KIND_MIX, 2, 1, "body runs past"},
    {KIND_MIX, 2, -1, "outside the archive's data"},
    {KIND_MIX, 9, 0x40, "do not ascend"},
    {KIND_MIX_ENCRYPTED, 150, 1, "digest is stale"},
    {KIND_PAK, 12, -70, "do not ascend"},
    {KIND_PAK_END_ENTRY, 24, 1, "end offset"},
    {KIND_PAK_FILE_SIZE, 27, -1, "end offset"},
    {KIND_BIG, 7, 1, "size is wrong"},
    {KIND_BIG, 15, -16, "hides an entry"},
    {KIND_BIG, 15, 1, "runs into its data"},
    {KIND_C0FB, 25, 1, "outside the archive's data"},
    {KIND_SARC, 8, 4, "size is wrong"},
    {KIND_SARC, 0x1B, 0x40, "more than 0x3FFF"},
    {KIND_SARC, 0x40, 1, "SFNT"},
    {KIND_SARC_BIG_ENDIAN, 0x2A, 1, "ends before it starts"},
    {KIND_U8, 0x3F, 4, "not aligned to 32"},
    {KIND_U8, 0x37, 1, "folder ends outside"},
    {KIND_U8, 0x4F, 1, "outside the archive's data"},
    {KIND_DARC, 0x0C, 1, "size is wrong"},
    {KIND_DARC, 0x0D, -1, "outside the archive's data"},
    {KIND_NARC, 8, 4, "not that of its blocks"},
    {KIND_NARC, 0x14, 4, "BTNF block is missing"},
    {KIND_NARC, 0x1C, 1, "not aligned to 4"},
    {KIND_NARC, 0x1D, 1, "ends before it starts"},
    {KIND_UTILITY, 0x38, 4, "outside the archive's data"},
    {KIND_RARC, 7, 1, "size is wrong"},
    {KIND_RARC, 0x17, -32, "outside the archive's data"},
    {KIND_RARC, 0x1B, 32, "parts do not fit"},
    {KIND_RARC, 0x64, 0x84, "not packed as its flags say"},
    {KIND_CRAR, 0x68, 4, "not aligned to 32"},
    {KIND_DS_ROM, 0, 1, "checksum is stale"},
    {KIND_DS_ROM, 0x80, 4, "used size"},
    {KIND_DS_ROM, 0x80, -4, "outside the archive's data"},
    {KIND_DS_ROM, 0x14, 13, "cartridge"},
    {KIND_DS_ROM, 0x2D, 3, "overlaps the ROM's code"},
    {KIND_RETRO, 0x34, 1, "units of 32"},
    {KIND_RETRO, 0x35, 0x10, "too far or too large"},
    {KIND_RETRO, 0x37, 1, "outside the PAK's data"},
    {KIND_RETRO, 0x30, 1, "copies of a resource differ"},
};

TEST_EACH(a_spoilt_archive_fails, spoilings)
{
    struct blob *archive = write_archive(spoilings[each].kind, TWO_FILES);
    ck_assert_str_eq(fault_of(archive), "");
    archive->bytes[spoilings[each].at] += (uint8_t)spoilings[each].amount;
    if (spoilings[each].kind == KIND_DS_ROM && spoilings[each].at > 0)
        seal_ds_rom(archive);
    assert_has(fault_of(archive), spoilings[each].fault);
}

TEST(a_sarc_must_be_sorted_and_its_fonts_aligned)
{
    const struct blob *font =
        write_nintendo_font(face_sample(), (struct nintendo_style){"CFNT", CTR, 8, 1, 32});
    struct blob *sarc = write_sarc(BIG, FILES({"a", font}, {"b", BLOB("x")}));
    ck_assert_str_eq(fault_of(sarc), "");
    struct blob *moved = blob_new(BIG);
    put_bytes(moved, sarc->bytes, 0x1000);
    put_bytes(moved, sarc->bytes + 0x2000, sarc->size - 0x2000);
    patch(moved, 8, 4, here(moved));
    patch(moved, 12, 4, 0x1000);
    assert_has(fault_of(moved), "not aligned to 8192");
    patch(sarc, 0x20, 4, 'c');
    assert_has(fault_of(sarc), "hashes do not ascend");
}

TEST(a_packed_retro_resource_must_unpack_to_its_size)
{
    struct blob *pak = write_retro_pak(RETRO_FLAT, RETRO_ZLIB, TWO_FILES);
    ck_assert_str_eq(fault_of(pak), "");
    pak->bytes[members_of(pak)[0].offset + 3]++;
    assert_has(fault_of(pak), "does not unpack");
}
